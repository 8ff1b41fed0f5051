using OxyPlot;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Drawing;

/// <summary>One page of vector graphics, with the letters that it uses embedded.</summary>
internal sealed class PdfCanvas(XGraphics graphics) : Canvas
{
    private const string Family = "SimFarm figures";

    // PDFsharp shares its fonts among all documents, and reads them through one position.
    private static readonly Lock Gate = new();

    private XGraphicsState? unclipped;

    static PdfCanvas() => GlobalFontSettings.FallbackFontResolver = new OwnFont();

    public static void Write(Picture picture, double millimetres, Stream file)
    {
        using Lock.Scope alone = Gate.EnterScope();

        // The version that pdflatex includes without a warning.
        using var document = new PdfDocument { Version = 14 };
        (document.Info.Title, document.Info.Creator) = (Wording.Printable(picture.Title), "SimFarm");
        document.Options.CompressContentStreams = true;
        PdfPage page = document.AddPage();
        page.Width = XUnit.FromMillimeter(millimetres);
        page.Height = XUnit.FromMillimeter(millimetres * picture.Height / picture.Width);
        using (var graphics = XGraphics.FromPdfPage(page))
        {
            graphics.ScaleTransform(page.Width.Point / picture.Width);
            picture.Draw(new PdfCanvas(graphics));
        }

        using var bytes = new MemoryStream();
        document.Save(bytes);
        bytes.WriteTo(file);
    }

    public override void Stroke(ScreenPoint[] points, OxyColor colour, double thickness, double[] dashes)
    {
        var pen = new XPen(Convert(colour), thickness) { LineJoin = XLineJoin.Round };
        if (dashes.Length > 0)
        {
            pen.DashPattern = dashes;
        }

        graphics.DrawLines(pen, Convert(points));
    }

    protected override void Fill(ScreenPoint[] corners, OxyColor colour) =>
        graphics.DrawPolygon(new XSolidBrush(Convert(colour)), Convert(corners), XFillMode.Winding);

    protected override void Write(Inscription text)
    {
        var font = new XFont(Family, text.Size, XFontStyleEx.Regular, XPdfFontOptions.UnicodeDefault);
        XGraphicsState level = graphics.Save();
        graphics.TranslateTransform(text.Anchor.X, text.Anchor.Y);
        graphics.RotateTransform(text.Angle);
        double start = -text.Lead * graphics.MeasureString(text.Text, font).Width;
        graphics.DrawString(text.Text, font, new XSolidBrush(Convert(text.Colour)), start, 0);
        graphics.Restore(level);
    }

    protected override void SetClip(OxyRect clippingRectangle)
    {
        unclipped = graphics.Save();
        graphics.IntersectClip(new XRect(
            clippingRectangle.Left, clippingRectangle.Top, clippingRectangle.Width, clippingRectangle.Height));
    }

    protected override void ResetClip() => graphics.Restore(unclipped!);

    private static XColor Convert(OxyColor colour) => XColor.FromArgb(colour.A, colour.R, colour.G, colour.B);

    private static XPoint[] Convert(ScreenPoint[] points) => [.. points.Select(point => new XPoint(point.X, point.Y))];

    /// <summary>A fallback, so that a program which hosts SimFarm keeps its own fonts for its own PDFs.</summary>
    private sealed class OwnFont : IFontResolver
    {
        public FontResolverInfo? ResolveTypeface(string familyName, bool bold, bool italic) =>
            familyName == Family ? new(Family) : null;

        public byte[] GetFont(string faceName) => Lettering.ReadFont();
    }
}
