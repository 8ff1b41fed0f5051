using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.GoodnessOfFit;

/// <summary>
/// The nonparametric estimate under any censoring (Turnbull, 1976). Self-consistency steps alone crawl, so they
/// alternate with convex minorant steps (Wellner and Zhan, 1997). Each takes time proportional to the size of the
/// sample.
/// </summary>
internal sealed class Turnbull
{
    // The log-likelihood per unit is within this of its maximum when the iteration stops.
    private const double Tolerance = 1e-9;

    // Iterations times observations: a few seconds.
    private const long MaxWork = 200_000_000;
    private const int MaxIterations = 20_000, MaxHalvings = 20;

    // A mass that belongs at 0 only creeps there. Less than this share of one unit is left to the next rise.
    private const double NegligibleUnits = 1e-3;

    // An observation holds the cells From to To − 1, so its probability is cdf[To] − cdf[From].
    private readonly (int From, int To, double Share)[] ranges;
    private readonly List<(double Lower, double Upper)> cells = [];
    private double[] cdf;

    private Turnbull(Sample sample)
    {
        var observations = sample.Observations;
        ranges = [.. observations.Select(observation => (0, 0, (double)observation.Count / sample.Units))];

        // Mass can lie only where a lower end is followed directly by an upper end. At equal times an exact
        // observation opens first, then ranges close, and then they open, since a range leaves out its lower end.
        const int OpensAt = 0, Closes = 1, OpensAfter = 2;
        var ends = observations.SelectMany(
            (o, i) => new[] { (o.Lower, o.IsExact ? OpensAt : OpensAfter, i), (o.Upper, Closes, i) });
        double? opened = null;
        foreach (var (time, kind, index) in ends.Order())
        {
            if (kind != Closes)
            {
                (opened, ranges[index].From) = (time, cells.Count);
                continue;
            }

            if (opened is { } lower)
            {
                cells.Add((lower, time));
            }

            (opened, ranges[index].To) = (null, cells.Count);
        }

        cdf = [.. Enumerable.Range(0, cells.Count + 1).Select(k => (double)k / cells.Count)];
    }

    public static EmpiricalCurve Estimate(Sample sample)
    {
        var estimate = new Turnbull(sample);
        var converged = estimate.Maximize();
        var rises = new List<Rise>();
        foreach (var (k, (lower, upper)) in estimate.cells.Index())
        {
            if ((estimate.cdf[k + 1] - estimate.cdf[k]) * sample.Units > NegligibleUnits)
            {
                rises.Add(new Rise(lower, upper, rises.LastOrDefault().After, estimate.cdf[k + 1]));
            }
        }

        rises[^1] = rises[^1] with { After = 1 };
        return new EmpiricalCurve("Turnbull", rises, converged);
    }

    /// <summary>Weighted least squares among ascending sequences, by pooling adjacent violators.</summary>
    private static void MakeAscending(Span<double> values, ReadOnlySpan<double> weights)
    {
        var pools = new Stack<(int Start, double Mean, double Weight)>();
        for (var k = 0; k < values.Length; k++)
        {
            var (start, mean, weight) = (k, values[k], weights[k]);
            while (pools.TryPeek(out var left) && left.Mean >= mean)
            {
                pools.Pop();
                weight += left.Weight;
                (start, mean) = (left.Start, mean + (left.Mean - mean) * left.Weight / weight);
            }

            pools.Push((start, mean, weight));
        }

        var end = values.Length;
        foreach (var (start, mean, _) in pools)
        {
            values[start..end].Fill(mean);
            end = start;
        }
    }

    private bool Maximize()
    {
        for (var iteration = 0; iteration < Math.Min(MaxIterations, MaxWork / ranges.Length / 10); iteration++)
        {
            if (SelfConsistencyStep() < Tolerance)
            {
                return true;
            }

            ConvexMinorantStep();
        }

        return false;
    }

    /// <summary>
    /// Multiplies each mass by the likelihood's slope in it. At the maximum no slope exceeds 1; returns the excess.
    /// </summary>
    private double SelfConsistencyStep()
    {
        var (gradient, _) = Derivatives();
        var next = new double[cdf.Length];
        double slope = 0, steepest = 0;
        for (var k = 0; k < cells.Count; k++)
        {
            slope -= gradient[k];
            steepest = Math.Max(steepest, slope);
            next[k + 1] = next[k] + (cdf[k + 1] - cdf[k]) * slope;
        }

        cdf = Array.ConvertAll(next, value => value / next[^1]);
        return steepest - 1;
    }

    /// <summary>Newton's step on the cdf with a diagonal Hessian, kept ascending, and halved until it gains.</summary>
    private void ConvexMinorantStep()
    {
        var (gradient, curvature) = Derivatives();
        double[] trial =
            [0, .. Enumerable.Range(1, cells.Count - 1).Select(k => cdf[k] + gradient[k] / curvature[k]), 1];
        MakeAscending(trial.AsSpan(1..^1), curvature.AsSpan(1..^1));
        trial = Array.ConvertAll(trial, value => Math.Clamp(value, 0, 1));
        for (var halvings = 0; halvings < MaxHalvings; halvings++)
        {
            if (ranges.Sum(r => r.Share * Math.Log((trial[r.To] - trial[r.From]) / (cdf[r.To] - cdf[r.From]))) > 0)
            {
                cdf = trial;
                return;
            }

            trial = [.. trial.Zip(cdf, (far, near) => (far + near) / 2)];
        }
    }

    /// <summary>Of the log-likelihood per unit, in each value of the cdf; the second with its sign changed.</summary>
    private (double[] Gradient, double[] Curvature) Derivatives()
    {
        double[] gradient = new double[cdf.Length], curvature = new double[cdf.Length];
        foreach (var (from, to, share) in ranges)
        {
            var inverse = 1 / (cdf[to] - cdf[from]);
            gradient[to] += share * inverse;
            gradient[from] -= share * inverse;
            curvature[to] += share * inverse * inverse;
            curvature[from] += share * inverse * inverse;
        }

        return (gradient, curvature);
    }
}
