using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Censoring;

/// <summary>The range in which a unit had to fail to be seen at all. An <see cref="Observation"/> holds one.</summary>
internal static class Window
{
    public static Observation None { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public static bool IsBounded(Observation range) => double.IsFinite(range.Lower) || double.IsFinite(range.Upper);

    /// <summary>The likelihood is divided by a window's probability, so its row has a negative weight.</summary>
    public static Observation Negated(Observation window) => window with { Count = -window.Count };

    /// <summary>Draws the cumulative hazard of a lifetime, given that it lies between two others.</summary>
    public static Lanes HazardWithin(in Lanes start, in Lanes end, in Lanes uniform) =>
        start - Elementary.Log1P(uniform * Elementary.ExpM1(start - end));
}
