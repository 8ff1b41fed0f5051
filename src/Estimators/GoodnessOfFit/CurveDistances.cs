using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.GoodnessOfFit;

/// <summary>
/// How far a continuous law is from a sample's empirical curve, over the times at which the data decide that curve.
/// Under censoring these are the statistics of Pettitt and Stephens (1976) and of Koziol and Green (1976).
/// </summary>
/// <param name="Ks">The largest gap.</param>
/// <param name="Cvm">W² = n∫(Fₙ − F)² dF. NaN if the data decide the curve at single times only.</param>
/// <param name="Ad">A², the same with the weight 1/(F(1 − F)).</param>
internal sealed record CurveDistances(double Ks, double Cvm, double Ad)
{
    /// <summary>W* of Chen and Balakrishnan (1995), for a complete sample.</summary>
    public double CvmStar { get; private init; } = double.NaN;

    public double AdStar { get; private init; } = double.NaN;

    public static CurveDistances Of(Sample sample, Func<Lanes, Lanes> cumulativeHazard)
    {
        IReadOnlyList<Rise> rises = EmpiricalCurve.Of(sample).Rises;
        double[] lower = Map([.. rises.Select(rise => rise.Lower)], HazardAt);
        double[] upper = sample.IsComplete ? lower : Map([.. rises.Select(rise => rise.Upper)], HazardAt);
        double n = sample.Units;
        CurveDistances plain = Between(rises, lower, upper, n);
        if (!sample.IsComplete)
        {
            return plain;
        }

        double[] normalised = Normalised(lower, rises, n);
        CurveDistances star = Between(rises, normalised, normalised, n);
        return plain with
        {
            CvmStar = star.Cvm * (1 + (0.5 / n)),
            AdStar = star.Ad * (1 + (0.75 / n) + (2.25 / n / n)),
        };

        Lanes HazardAt(Lanes time) => Lanes.Select(Lanes.IsFinite(time), cumulativeHazard(time), Lanes.Max(time, 0));
    }

    /// <param name="lower">The cumulative hazard where each rise starts.</param>
    /// <param name="upper">The same where it ends.</param>
    private static CurveDistances Between(IReadOnlyList<Rise> rises, double[] lower, double[] upper, double n)
    {
        double[] starts = [0, .. upper], ends = [.. lower, double.PositiveInfinity];
        double[] from = Map(starts, hazard => -Elementary.ExpM1(-hazard));
        double[] to = Map(ends, hazard => -Elementary.ExpM1(-hazard));
        double[] logRatios = Map([.. to.Zip(from, (b, a) => b / a)], ratio => Elementary.Log(ratio));
        (double largest, double squares, double weighted, bool isDecided) = (0, 0, 0, false);
        for (int i = 0; i < starts.Length; i++)
        {
            // The curve is level from one rise to the next.
            double level = i == 0 ? 0 : i == rises.Count ? 1 : rises[i].Before, a = from[i] - level, b = to[i] - level;
            largest = Math.Max(largest, Math.Max(Math.Abs(a), Math.Abs(b)));
            if (starts[i] != ends[i])
            {
                isDecided |= level is > 0 and < 1 || rises[Math.Min(i, rises.Count - 1)].IsJump;
                squares += (to[i] - from[i]) * ((a * a) + (a * b) + (b * b)) / 3;
                weighted += from[i] - to[i] + (level == 0 ? 0 : level * level * logRatios[i])
                    + (level == 1 ? 0 : (1 - level) * (1 - level) * (ends[i] - starts[i]));
            }
        }

        return isDecided ? new(largest, n * squares, n * weighted) : new(largest, double.NaN, double.NaN);
    }

    /// <summary>The hazards under the normal law that has the mean and deviation of the normal scores.</summary>
    private static double[] Normalised(double[] hazards, IReadOnlyList<Rise> rises, double n)
    {
        double[] scores = Map(hazards, hazard => Special.NormalQuantileOfLog(-hazard));
        double Mean(Func<double, double> of) =>
            scores.Zip(rises, (y, rise) => (rise.After - rise.Before) * of(y)).Sum();
        double mean = Mean(y => y), deviation = Math.Sqrt(Mean(y => (y - mean) * (y - mean)) * n / (n - 1));
        return Map(scores, y => -Special.LogNormalCdf((y - mean) / deviation));
    }

    private static double[] Map(double[] values, Func<Lanes, Lanes> function)
    {
        var rows = new Lanes[(values.Length + Lanes.Count - 1) / Lanes.Count];
        values.CopyTo(Lanes.Doubles(rows));
        return [.. Lanes.Doubles(Array.ConvertAll(rows, row => function(row)))[..values.Length]];
    }
}
