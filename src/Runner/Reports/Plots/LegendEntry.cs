using OxyPlot;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Drawing;

namespace SimFarm.SimRunner.Reports.Plots;

/// <summary>A name beside a sample of each kind of layer that bears it.</summary>
internal sealed class LegendEntry
{
    private const double FontSize = 11, KeyWidth = 30, Gap = 5;
    private const int MostLines = 3;

    private readonly string text;
    private readonly Layer[] layers;

    private LegendEntry(IGrouping<string, Layer> named, double room)
    {
        Name = named.Key;
        text = Lettering.Wrap(Name, FontSize, room - KeyWidth - (3 * Gap), MostLines);

        // Error bars along a line would fill the gaps in its dashes.
        layers = [.. named.DistinctBy(layer => layer.GetType())
            .Where(layer => layer is not Layer.Segments || !named.OfType<Layer.Line>().Any())];
        OxySize size = Lettering.Measure(text, FontSize);
        (Width, Height) = (KeyWidth + (3 * Gap) + size.Width, size.Height + Gap);
    }

    public string Name { get; }

    public double Width { get; }

    public double Height { get; }

    /// <param name="room">The greatest width of an entry.</param>
    public static IEnumerable<LegendEntry> Of(Chart chart, double room) =>
        chart.Panels.SelectMany(panel => panel.Layers).Where(layer => layer.Legend is not null)
            .GroupBy(layer => Wording.Printable(layer.Legend!)).Select(named => new LegendEntry(named, room));

    public void Draw(Canvas canvas, ScreenPoint corner)
    {
        ScreenPoint at = corner + new ScreenVector(Gap, Height / 2);
        foreach (Layer layer in layers)
        {
            DrawKey(canvas, layer, at);
        }

        canvas.Label(at + new ScreenVector(KeyWidth + Gap, 0), text, Palette.Ink, FontSize, HorizontalAlignment.Left);
    }

    private static void DrawKey(Canvas canvas, Layer layer, ScreenPoint at)
    {
        OxyColor colour = Palette.Colour(layer.Series);
        switch (layer)
        {
            case Layer.Markers:
                canvas.DrawMarker(
                    at + new ScreenVector(KeyWidth / 2, 0), Palette.Marker(layer.Series), null, 3.2, colour, colour, 1,
                    EdgeRenderingMode.Automatic);
                break;
            case Layer.Area or Layer.Strip:
                canvas.Box(new(at.X, at.Y - 6, KeyWidth, 12), Palette.Shade(layer.Series));
                break;
            default:
                double thickness = layer is Layer.Segments { Thickness: > 2 } bar ? bar.Thickness : 1.4;
                canvas.Stroke([at, at + new ScreenVector(KeyWidth, 0)], colour, thickness, Palette.Dashes(layer));
                break;
        }
    }
}
