using OxyPlot;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Plots;

/// <summary>Sets all text by its baseline, the one alignment that browsers, Inkscape and Word agree on.</summary>
internal sealed class Canvas(Stream stream, double width, double height)
    : SvgRenderContext(stream, width, height, true, new Ruler(), OxyColors.White, true)
{
    /// <summary>The reader's font is unknown, so this is enough for a wide one, DejaVu Sans.</summary>
    public static double TextWidth(string text, double size) => size * text.Sum(letter => letter switch
    {
        ' ' or '.' or ',' or '(' or ')' or '-' or 'i' or 'l' or 't' or 'f' or 'r' or 'j' or 'I' => 0.35,
        'm' or 'w' or 'M' or 'W' or '%' or '=' or Wording.Minus => 0.88,
        > '\u2E7F' => 1,
        _ => 0.63,
    });

    public override void DrawText(
        ScreenPoint p, string text, OxyColor c, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        double drop = fontSize
            * valign switch { VerticalAlignment.Top => 0.85, VerticalAlignment.Middle => 0.35, _ => -0.25 };
        var (sine, cosine) = double.SinCosPi(rotate / 180);
        p += new ScreenVector(-sine * drop, cosine * drop);
        base.DrawText(p, text, c, fontFamily, fontSize, fontWeight, rotate, halign, VerticalAlignment.Bottom, maxSize);
    }

    private sealed class Ruler() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
            new(TextWidth(text, fontSize), 1.1 * fontSize);
    }
}
