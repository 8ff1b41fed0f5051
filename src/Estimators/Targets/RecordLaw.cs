using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Targets;

/// <summary>
/// Where the record that comes some steps later lies within the range beyond the last one. The share of that range
/// which lies further out still is exp(−G), where G has a gamma law with the steps as its shape.
/// </summary>
internal static class RecordLaw
{
    // For ln G. A normal score of ±9 lies within these for up to a million steps.
    private const double Lowest = -50, Highest = 15;

    // One more Newton step squares it.
    private const double ScoreTolerance = 1e-7;

    /// <summary>As <see cref="UnseenFailure.ShareBelow"/>.</summary>
    public static Lanes ShareBelow(
        SampleShape kind, in Lanes steps, in Lanes share, in Lanes rest, in Lanes logGamma, out Lanes logDensity)
    {
        bool isUpper = kind == SampleShape.UpperRecords;
        (Lanes beyond, Lanes passed) = isUpper ? (rest, share) : (share, rest);
        Lanes g = -Lanes.Select(passed < 0.5, Elementary.Log1P(-passed), Elementary.Log(beyond));
        logDensity = ((steps - 1) * Elementary.Log(g)) - logGamma;
        return Elementary.Exp(Special.LogGammaTail(upper: !isUpper, 0, steps, g));
    }

    /// <summary>As <see cref="UnseenFailure.LogitAt"/>.</summary>
    public static Lanes LogitAt(SampleShape kind, Lanes steps, in Lanes score)
    {
        double sign = kind == SampleShape.UpperRecords ? 1 : -1;
        Lanes wanted = sign * score, logGamma = Special.LogGamma(steps);
        Lanes start = Elementary.Log(steps) + (Lanes.Min(wanted, 1) / Lanes.Sqrt(steps));
        Lanes quantile = Elementary.Exp(RootFinder.Solve(Gap, start, Lowest, Highest, ScoreTolerance, Mask.Every));
        return sign * (quantile + Elementary.Log1MExp(-quantile));

        Lanes Gap(in Lanes logG, in Mask searching, out Lanes slope)
        {
            Lanes g = Elementary.Exp(logG);
            Lanes below = Special.LogGammaTail(upper: false, 0, steps, g);
            Lanes above = Special.LogGammaTail(upper: true, 0, steps, g);
            Lanes z = Lanes.Select(below < above, 1, -1) * Special.NormalQuantileOfLog(Lanes.Min(below, above));
            slope = Math.Sqrt(2 * Math.PI) * Elementary.Exp((steps * logG) - g - logGamma + (0.5 * z * z));
            return z - wanted;
        }
    }
}
