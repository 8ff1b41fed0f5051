using System.Runtime.InteropServices;
using OfficeIMO.Drawing;
using OxyPlot;

namespace SimFarm.SimRunner.Reports.Drawing;

/// <param name="scale">Dots for each pixel of the picture.</param>
internal sealed class PngCanvas(OfficeRasterCanvas raster, OfficeTrueTypeFont font, double scale) : Canvas
{
    /// <summary>What journals ask of drawings with lines and shades.</summary>
    public const int DotsPerInch = 600;

    private IDisposable? clip;

    /// <summary>
    /// The library hashes the font. On Linux that takes OpenSSL, without which .NET ends the process.
    /// </summary>
    public static bool IsAvailable => !OperatingSystem.IsLinux()
        || Array.Exists(["libssl.so.3", "libssl.so.1.1"], name => NativeLibrary.TryLoad(name, out _));

    public static void Write(Picture picture, double millimetres, Stream file)
    {
        int width = (int)Math.Round(millimetres / 25.4 * DotsPerInch);
        double scale = width / picture.Width;
        var image = new OfficeRasterImage(width, (int)Math.Round(scale * picture.Height), Convert(OxyColors.White));
        OfficeTrueTypeFont font = OfficeTrueTypeFont.TryLoad(Lettering.ReadFont())!;
        picture.Draw(new PngCanvas(new OfficeRasterCanvas(image, font), font, scale));
        OfficePngWriter.EncodeTo(image, file, new OfficePngEncodeOptions
        {
            Compression = OfficePngCompression.Fastest,
            DpiX = DotsPerInch,
            DpiY = DotsPerInch,
        });
    }

    public override void Stroke(ScreenPoint[] points, OxyColor colour, double thickness, double[] dashes)
    {
        double width = scale * thickness;
        if (dashes is [])
        {
            raster.DrawPolyline(Dots(points), Convert(colour), width);
        }
        else
        {
            raster.DrawPatternedPolyline(Dots(points), Convert(colour), width, [.. dashes.Select(one => one * width)]);
        }
    }

    protected override void Fill(ScreenPoint[] corners, OxyColor colour) =>
        raster.FillPolygon(Dots(corners), Convert(colour));

    protected override void Write(Inscription text)
    {
        double size = scale * text.Size;
        var (sine, cosine) = double.SinCosPi(text.Angle / 180);
        var outlines = font.GetTextContours(
            text.Text, -text.Lead * font.Measure(text.Text, size), -font.BaselineOffset(size), size);
        raster.FillPolygonsNonZero(
            [.. outlines.Select(outline => outline.Select(Place).ToArray())], Convert(text.Colour));

        OfficePoint Place(OfficePoint point) => new(
            (scale * text.Anchor.X) + (cosine * point.X) - (sine * point.Y),
            (scale * text.Anchor.Y) + (sine * point.X) + (cosine * point.Y));
    }

    protected override void SetClip(OxyRect clippingRectangle) => clip = raster.PushClipRectangle(
        scale * clippingRectangle.Left, scale * clippingRectangle.Top,
        scale * clippingRectangle.Width, scale * clippingRectangle.Height);

    protected override void ResetClip() => clip!.Dispose();

    private static OfficeColor Convert(OxyColor colour) => OfficeColor.FromRgba(colour.R, colour.G, colour.B, colour.A);

    private OfficePoint[] Dots(ScreenPoint[] points) =>
        [.. points.Select(point => new OfficePoint(scale * point.X, scale * point.Y))];
}
