using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.GoodnessOfFit;

/// <summary>
/// The cdf rises from <paramref name="Before"/> to <paramref name="After"/>: at once if the ends are equal, and
/// otherwise somewhere in (Lower, Upper], where the data cannot place it. An end may be infinite.
/// </summary>
internal readonly record struct Rise(double Lower, double Upper, double Before, double After)
{
    /// <summary>
    /// Greenwood's variance of ln(1 − <see cref="After"/>). Null for Turnbull's estimate, and once no unit is left.
    /// </summary>
    public double? LogSurvivalVariance { get; init; }

    public bool IsJump => Lower == Upper;

    /// <summary>
    /// Limits for 1 − <see cref="After"/> at z standard errors, on the log-log scale so that they stay in (0, 1).
    /// </summary>
    public (double Lower, double Upper)? SurvivalLimits(double z)
    {
        if (LogSurvivalVariance is not { } variance)
        {
            return null;
        }

        var power = Math.Exp(-z * Math.Sqrt(variance) / Math.Log(1 - After));
        return (Math.Pow(1 - After, power), Math.Pow(1 - After, 1 / power));
    }
}

/// <summary>The nonparametric maximum likelihood estimate of the cdf, which is flat between its rises.</summary>
/// <param name="Name">What a reader knows it as.</param>
/// <param name="Rises">In ascending order; the last ends at 1.</param>
/// <param name="Converged">False if the iteration was cut off, so that the curve is only close.</param>
internal sealed record EmpiricalCurve(string Name, IReadOnlyList<Rise> Rises, bool Converged = true)
{
    /// <summary>For records, and for truncation other than the late entry of timed units.</summary>
    public static EmpiricalCurve None { get; } = new("", []);

    public static EmpiricalCurve Of(Sample sample) =>
        (sample.Origin & SampleShape.Records) != 0 || sample.Windows.Any(window => window.Kind != SampleShape.Right)
            ? None
        : sample.Observations.All(observation => observation.Kind is SampleShape.Exact or SampleShape.Right)
            ? KaplanMeier.Estimate(sample)
        : sample.Windows is [] ? Turnbull.Estimate(sample)
        : None;

    /// <summary>The largest gap to a continuous cdf, over the times at which the data decide this curve.</summary>
    /// <remarks>
    /// Both curves ascend, so the ends of a run of rises bound every gap inside it. Runs are halved until they cannot
    /// hold the largest, which in a large sample spares the cdf most of the times.
    /// </remarks>
    public double DistanceFrom(Func<double, double> cdf)
    {
        var distance = 0.0;
        var runs = new Queue<(Range Rises, double Least, double Most)>([(0..Rises.Count, 0, 1)]);
        while (runs.TryDequeue(out var run))
        {
            var (start, end) = (run.Rises.Start.Value, run.Rises.End.Value);
            if (start == end || Math.Max(run.Most - Rises[start].Before, Rises[end - 1].After - run.Least) < distance)
            {
                continue;
            }

            var middle = (start + end) / 2;
            var rise = Rises[middle];
            var atLower = double.IsFinite(rise.Lower) ? cdf(rise.Lower) : 0;
            var atUpper = rise.IsJump ? atLower : double.IsFinite(rise.Upper) ? cdf(rise.Upper) : 1;
            distance = Math.Max(distance, Math.Max(Math.Abs(atLower - rise.Before), Math.Abs(atUpper - rise.After)));
            runs.Enqueue((start..middle, run.Least, atLower));
            runs.Enqueue(((middle + 1)..end, atUpper, run.Most));
        }

        return distance;
    }
}
