using OxyPlot;

namespace SimFarm.SimRunner.Reports.Plots;

/// <summary>
/// Okabe and Ito's colour-blind-safe colours, each with its own marker and dashes so that a plot survives grey print.
/// </summary>
internal static class Palette
{
    public static readonly OxyColor Ink = OxyColor.Parse("#222222");
    public static readonly OxyColor Guide = OxyColor.Parse("#666666");
    public static readonly OxyColor Grid = OxyColor.Parse("#E8E8E8");

    private static readonly OxyColor[] Colours =
        [.. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000".Split(' ').Select(OxyColor.Parse)];

    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle, MarkerType.Triangle, MarkerType.Square, MarkerType.Diamond,
        MarkerType.Cross, MarkerType.Plus, MarkerType.Star,
    ];

    private static readonly double[][] Patterns =
        [[], [5, 2], [1, 1.5], [5, 1.5, 1, 1.5], [2.5, 2.5], [9, 2], [4, 1.3, 1, 1.3, 1, 1.3]];

    /// <summary>How many series can be told apart by colour.</summary>
    public static int Size => Colours.Length;

    public static OxyColor Colour(int? series) => series is { } index ? Colours[index % Colours.Length] : Guide;

    public static OxyColor Shade(int? series) => OxyColor.FromAColor(40, Colour(series));

    public static MarkerType Marker(int? series) => Markers[Shape(series)];

    /// <summary>The lengths of dashes and gaps, in thicknesses.</summary>
    public static double[] Dashes(Layer layer) => layer switch
    {
        Layer.Rule or Layer.Line { Dashed: true } => [3, 2],
        Layer.Line { Solid: false } => Patterns[Shape(layer.Series)],
        _ => [],
    };

    /// <summary>One hue, so that the order of the shades is the same in grey.</summary>
    public static OxyColor Depth(double share) =>
        OxyColor.Interpolate(OxyColor.FromRgb(0xEE, 0xF4, 0xFA), OxyColor.FromRgb(0x08, 0x3C, 0x78), share);

    /// <summary>Where the colours start again, they meet other shapes.</summary>
    private static int Shape(int? series) => series is { } index ? (index + (index / Size)) % Size : 0;
}
