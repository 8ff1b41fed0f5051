using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>Finds drawn lifetimes that left the range of a double, or were rounded onto the support's end.</summary>
internal static class DrawRange
{
    // Between these, no quantile comes near the limits of a double.
    private const double OrdinaryGap = 1e-17, OrdinarySize = 1e17;

    // Just inside e^-709 and e^709, where a numerical quantile stops. Smaller numbers have lost digits as well.
    private const double SmallestGap = 2.3e-308, LargestSize = 8e307;

    // Far beyond the error of a numerical quantile, yet too near for a sound tail to vanish.
    private const double Outward = 1.001;

    /// <param name="weights">0 where a lane has no such time. Empty if every lane has all.</param>
    /// <returns>The lanes with such a time.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Mask Misses(LawEvaluator law, ReadOnlySpan<Lanes> times, ReadOnlySpan<Lanes> weights = default)
    {
        (Lanes lower, Lanes upper) = law.Support;
        Lanes low = Lanes.Max(lower + OrdinaryGap, -OrdinarySize), high = Lanes.Min(upper - OrdinaryGap, OrdinarySize);
        Mask missed = Mask.None;
        for (int i = 0; i < times.Length; i++)
        {
            Mask isFar = law.IsDiscrete ? !Lanes.IsFinite(times[i]) : !(times[i] > low & times[i] < high);
            isFar &= weights.IsEmpty ? Mask.Every : !Lanes.Equal(weights[i], 0);
            if (isFar.Any)
            {
                missed |= isFar & !Holds(law, times[i], isLow: times[i] <= low);
            }
        }

        return missed;
    }

    private static Mask Holds(LawEvaluator law, in Lanes time, in Mask isLow)
    {
        (Lanes lower, Lanes upper) = law.Support;
        Lanes width = upper - lower, least = SmallestGap * Lanes.Select(Lanes.IsFinite(width) & width > 1, width, 1);
        Mask holds = time - lower > least & upper - time > least & Lanes.Abs(time) < LargestSize;
        if (law.HasClosedQuantile)
        {
            return holds;
        }

        // A search also stops where a term of the formula overflows, and then the tail just beyond has no value.
        Lanes end = Lanes.Select(isLow, lower, upper);
        Lanes beyond = Lanes.Select(Lanes.IsFinite(end), end + ((time - end) / Outward), time * Outward);
        Lanes hazard = law.CumulativeHazardAt(beyond);
        return holds & hazard > 0 & Lanes.IsFinite(hazard);
    }
}
