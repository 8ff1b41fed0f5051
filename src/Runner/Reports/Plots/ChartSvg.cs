using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Plots;

/// <summary>Draws a chart as SVG that stands alone as a file and can be set inline in a page.</summary>
internal static partial class ChartSvg
{
    private const double Width = 960;
    private const double LegendLine = 20;
    private const double LegendKey = 24;
    private const double FontSize = 12;

    /// <param name="chart">What to draw.</param>
    /// <param name="id">Starts every element id, so that the charts of one page stay apart.</param>
    public static XElement Draw(Chart chart, string id)
    {
        int columns = Math.Clamp(chart.Panels.Count, 1, chart.Columns);
        double width = columns == 1 ? 0.75 * Width : Width;
        double panelsHeight = Math.Ceiling(chart.Panels.Count / (double)columns) * chart.PanelHeight;
        var legend = LegendLines(chart, width);
        double height = panelsHeight + legend.Count * LegendLine + 8;

        List<OxyRect> areas = [.. chart.Panels.Select((_, index) =>
            new OxyRect(
                index % columns * width / columns,
                index / columns * chart.PanelHeight,
                width / columns,
                chart.PanelHeight))];
        List<PlotModel> models = [.. chart.Panels.Select(panel => PanelModel.Build(panel, width / columns))];

        // A first drawing finds the room that each panel's labels need, so that the second can line the frames up.
        using (var draft = new Canvas(Stream.Null, width, height))
        {
            DrawPanels(draft, models, areas);
        }

        double left = models.Select(model => model.ActualPlotMargins.Left).DefaultIfEmpty().Max();
        models.ForEach(model => model.PlotMargins = new OxyThickness(left, double.NaN, 0, double.NaN));

        using var stream = new MemoryStream();
        using (var canvas = new Canvas(stream, width, height))
        {
            DrawPanels(canvas, models, areas);
            foreach (var (index, line) in legend.Index())
            {
                DrawLegendLine(
                    canvas,
                    line,
                    new ScreenPoint((width - line.Sum(EntryWidth)) / 2, panelsHeight + (index + 0.6) * LegendLine));
            }

            canvas.Complete();
            canvas.Flush();
            stream.Position = 0;
            return Finish(XElement.Load(stream), chart.Title, id, new OxySize(width, height));
        }
    }

    private static void DrawPanels(Canvas canvas, List<PlotModel> models, List<OxyRect> areas)
    {
        foreach (var (model, area) in models.Zip(areas))
        {
            ((IPlotModel)model).Update(true);
            ((IPlotModel)model).Render(canvas, area);
            if (model.GetLastPlotException() is { } failure)
            {
                throw new InvalidOperationException("A plot could not be drawn.", failure);
            }
        }
    }

    private static List<List<IGrouping<string, Layer>>> LegendLines(Chart chart, double width)
    {
        List<List<IGrouping<string, Layer>>> lines = [];
        var layers = chart.Panels.SelectMany(panel => panel.Layers).Where(layer => layer.Legend is not null);
        foreach (var entry in layers.GroupBy(layer => Wording.Printable(layer.Legend!)))
        {
            if (lines.Count == 0 || lines[^1].Sum(EntryWidth) + EntryWidth(entry) > width)
            {
                lines.Add([]);
            }

            lines[^1].Add(entry);
        }

        return lines;
    }

    private static double EntryWidth(IGrouping<string, Layer> entry) =>
        LegendKey + Canvas.TextWidth(entry.Key, FontSize) + 24;

    private static void DrawLegendLine(Canvas canvas, List<IGrouping<string, Layer>> line, ScreenPoint at)
    {
        foreach (var entry in line)
        {
            foreach (Layer layer in entry.DistinctBy(layer => layer.GetType()))
            {
                DrawKey(canvas, layer, at);
            }

            canvas.DrawText(at + new ScreenVector(LegendKey + 5, 0), entry.Key, Palette.Ink, Palette.Font, FontSize,
                FontWeights.Normal, 0, HorizontalAlignment.Left, VerticalAlignment.Middle, null);
            at += new ScreenVector(EntryWidth(entry), 0);
        }
    }

    private static void DrawKey(Canvas canvas, Layer layer, ScreenPoint at)
    {
        const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;
        OxyColor colour = Palette.Colour(layer.Series);
        switch (layer)
        {
            case Layer.Markers:
                canvas.DrawMarker(
                    at + new ScreenVector(LegendKey / 2, 0), Palette.Marker(layer.Series), null, 3.5,
                    colour, colour, 1, Smooth);
                break;
            case Layer.Area or Layer.Strip:
                canvas.DrawRectangle(
                    new OxyRect(at.X, at.Y - 6, LegendKey, 12),
                    Palette.Shade(layer.Series),
                    OxyColors.Undefined,
                    0,
                    Smooth);
                break;
            default:
                double[]? dashes = layer is Layer.Rule or Layer.Line { Dashed: true } ? [3, 2] : null;
                double thickness = layer is Layer.Segments { Thickness: > 2 } bar ? bar.Thickness : 1.4;
                canvas.DrawLine(
                    [at, at + new ScreenVector(LegendKey, 0)], colour, thickness, Smooth, dashes, LineJoin.Miter);
                break;
        }
    }

    private static XElement Finish(XElement svg, string title, string id, OxySize size)
    {
        foreach (XAttribute attribute in svg.Descendants().Attributes()
            .Where(attribute => attribute.Name != "font-family"))
        {
            string value = attribute.Value.Replace("clipPath", $"{id}-", StringComparison.Ordinal);
            attribute.Value = attribute.Name == "style" ? value : SurplusDecimals().Replace(value, "");
        }

        svg.SetAttributeValue(
            "viewBox", string.Create(CultureInfo.InvariantCulture, $"0 0 {size.Width} {size.Height}"));
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", Wording.Printable(title)));
        return svg;
    }

    // A tenth of a pixel is enough, and a big report has hundreds of thousands of coordinates.
    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex SurplusDecimals();
}
