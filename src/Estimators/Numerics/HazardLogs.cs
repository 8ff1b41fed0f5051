using System.Runtime.CompilerServices;

namespace SimFarm.Estimators.Numerics;

/// <summary>
/// Pieces of a law whose cumulative hazard z may be too small or too large for a double. Each is right for every z
/// from 0 to infinity.
/// </summary>
internal static class HazardLogs
{
    // The square of exp(300) is still a double, as second derivatives need.
    private const double Cap = 300;

    // z / (exp(z) − 1) is 1 below the first and 0 above the second, to all the digits that matter.
    private const double LeastHazard = 1e-20, MostHazard = 700;

    /// <summary>z / (eᶻ − 1): the slope of ln(1 − e⁻ᶻ) in ln z.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void CdfSlope(ReadOnlySpan<Lanes> hazards, Span<Lanes> into)
    {
        for (int i = 0; i < hazards.Length; i++)
        {
            Lanes z = Lanes.Clamp(hazards[i], LeastHazard, MostHazard);
            into[i] = Lanes.Select(z >= MostHazard, 0, z) / Exponentials.OrdinaryExpM1(z);
        }
    }

    /// <summary>eˣ, but at most e³⁰⁰.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void CappedExp(ReadOnlySpan<Lanes> x, Span<Lanes> into)
    {
        for (int i = 0; i < x.Length; i++)
        {
            into[i] = Lanes.Select(x[i] > Cap, Cap, x[i]);
        }

        Elementary.Exp(into, into);
    }
}
