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

    // Beyond these, z / (exp(z) − 1) is 1 or 0 to all the digits that matter, and exp and log take their slow paths.
    private const double LeastHazard = 1e-17, MostHazard = 600;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Ordinary(Lanes hazard) => Lanes.Clamp(hazard, LeastHazard, MostHazard);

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
