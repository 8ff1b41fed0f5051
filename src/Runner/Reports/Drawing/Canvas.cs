using OxyPlot;

namespace SimFarm.SimRunner.Reports.Drawing;

/// <summary>Something to draw in any format. Its size is in pixels, of which ordinary text has 11 or 12.</summary>
internal sealed record Picture(string Title, double Width, double Height, Action<Canvas> Draw);

/// <summary>One line of text. The start of its baseline, or the middle or the end, is at the anchor.</summary>
internal sealed record Inscription(string Text, ScreenPoint Anchor, HorizontalAlignment Alignment)
{
    public required OxyColor Colour { get; init; }

    public required double Size { get; init; }

    /// <summary>Clockwise around the anchor, in degrees.</summary>
    public required double Angle { get; init; }

    /// <summary>The share of the text's width that lies before the anchor.</summary>
    public double Lead => ((int)Alignment + 1) / 2.0;
}

/// <summary>Reduces what OxyPlot draws to strokes, fills and lines of text, which each format supplies.</summary>
internal abstract class Canvas : ClippingRenderContext
{
    public sealed override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin)
    {
        if (stroke.IsVisible() && thickness > 0 && Finite(points) is [_, _, ..] line)
        {
            Stroke(line, stroke, thickness, dashArray ?? []);
        }
    }

    public sealed override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        if (Finite(points) is [var first, _, _, ..] corners)
        {
            if (fill.IsVisible())
            {
                Fill(corners, fill);
            }

            DrawLine([.. corners, first], stroke, thickness, edgeRenderingMode, dashArray, lineJoin);
        }
    }

    /// <summary>Sets all text by its baseline, the one alignment that browsers, Inkscape and Word agree on.</summary>
    public sealed override void DrawText(
        ScreenPoint p, string? text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight,
        double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        string[] lines = (text ?? "").Replace(Lettering.Joiner, "", StringComparison.Ordinal).Split('\n');
        double above = ((int)valign + 1) / 2.0 * lines.Length * Lettering.LineHeight;
        var (sine, cosine) = double.SinCosPi(rotate / 180);
        foreach (var (index, line) in lines.Index().Where(line => line.Item.Length > 0))
        {
            double drop = fontSize * ((index * Lettering.LineHeight) + Lettering.Ascent - above);
            Write(new(line, p + new ScreenVector(-sine * drop, cosine * drop), halign)
            {
                Colour = fill,
                Size = fontSize,
                Angle = rotate,
            });
        }
    }

    public sealed override OxySize MeasureText(string? text, string? fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : Lettering.Measure(text, fontSize);

    /// <summary>Level text, with its middle at the height of the point.</summary>
    public void Label(ScreenPoint at, string text, OxyColor colour, double size, HorizontalAlignment alignment) =>
        DrawText(at, text, colour, null, size, FontWeights.Normal, 0, alignment, VerticalAlignment.Middle, null);

    public void Box(OxyRect box, OxyColor colour) =>
        Fill([box.TopLeft, box.TopRight, box.BottomRight, box.BottomLeft], colour);

    /// <param name="dashes">The lengths of dashes and gaps, in thicknesses. None for a solid line.</param>
    public abstract void Stroke(ScreenPoint[] points, OxyColor colour, double thickness, double[] dashes);

    protected abstract void Fill(ScreenPoint[] corners, OxyColor colour);

    protected abstract void Write(Inscription text);

    private static ScreenPoint[] Finite(IList<ScreenPoint> points) =>
        [.. points.Where(point => double.IsFinite(point.X + point.Y))];
}
