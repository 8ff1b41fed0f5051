using OxyPlot;

namespace SimFarm.SimRunner.Reports.Plots;

/// <summary>
/// Okabe and Ito's colour-blind-safe colours, each with its own marker so that a plot survives grey print.
/// </summary>
internal static class Palette
{
    public const string Font = "Helvetica, Arial, sans-serif";

    public static readonly OxyColor Ink = OxyColor.Parse("#222222");
    public static readonly OxyColor Guide = OxyColor.Parse("#666666");
    public static readonly OxyColor Grid = OxyColor.Parse("#E8E8E8");

    private static readonly OxyColor[] Colours =
        [.. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000".Split(' ').Select(OxyColor.Parse)];

    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle, MarkerType.Triangle, MarkerType.Square, MarkerType.Diamond,
        MarkerType.Cross, MarkerType.Plus,
    ];

    /// <summary>How many series can be told apart by colour.</summary>
    public static int Size => Colours.Length;

    public static OxyColor Colour(int? series) => series is { } index ? Colours[index % Colours.Length] : Guide;

    public static OxyColor Shade(int? series) => OxyColor.FromAColor(40, Colour(series));

    public static MarkerType Marker(int? series) => Markers[(series ?? 0) % Markers.Length];
}
