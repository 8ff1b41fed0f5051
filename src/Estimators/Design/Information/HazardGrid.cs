using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>
/// Nodes for expectations over order statistics: the trapezoid rule in logit(p). There every order statistic has a
/// smooth bell-shaped density, the same for all families, and the rule's error falls exponentially with the step.
/// </summary>
internal sealed class HazardGrid
{
    // The first or last of the units falls beyond the grid with probability exp(−Reach),
    // and in its fringe with exp(−Core).
    private const double Reach = 25, Core = 16;

    // The narrowest density, the median's, has standard deviation 2/√n. At 0.9 of that the error is below 1e-10.
    private const double StepTimesRootUnits = 1.8, LongestStep = 0.4;

    private readonly double[] hazards, logCdfs;
    private readonly double step;
    private readonly int fringe;

    public HazardGrid(int mostUnits)
    {
        MostUnits = mostUnits;
        step = Math.Min(LongestStep, StepTimesRootUnits / Math.Sqrt(mostUnits));
        int half = (int)Math.Ceiling((Reach + Math.Log(mostUnits)) / step);
        fringe = (int)((Reach - Core) / step);
        hazards = [.. Enumerable.Range(-half, (2 * half) + 1).Select(i => Elementary.Softplus(i * step)[0])];
        logCdfs = [.. Enumerable.Reverse(hazards).Select(hazard => -hazard)];
        SurvivalOdds = [.. Enumerable.Range(-half, Count).Select(i => Math.Exp(-i * step))];
    }

    public int MostUnits { get; }

    public int Count => hazards.Length;

    /// <summary>The cumulative hazard at each node, ascending.</summary>
    public IReadOnlyList<double> Hazards => hazards;

    /// <summary>S/F at each node.</summary>
    public double[] SurvivalOdds { get; }

    /// <summary>The node's weight in an integral over p from 0 to 1.</summary>
    public double Probability(int node) => step * Math.Exp(logCdfs[node] - hazards[node]);

    public bool IsInFringe(int node) => node < fringe || node >= Count - fringe;

    /// <summary>
    /// The law of a failure of given rank, on the nodes where its density is within exp(−depth) of its peak.
    /// </summary>
    public (int Start, double[] Weights) OrderStatistic(int rank, int units, double depth)
    {
        double LogDensity(int node) => (rank * logCdfs[node]) - ((units - rank + 1) * hazards[node]);

        int start = (Count / 2) + (int)Math.Round(Math.Log(rank / (units - rank + 1.0)) / step), end = start;
        double peak = LogDensity(start);
        while (start > 0 && LogDensity(start - 1) > peak - depth)
        {
            start--;
        }

        while (end < Count - 1 && LogDensity(end + 1) > peak - depth)
        {
            end++;
        }

        double[] weights =
            [.. Enumerable.Range(start, end - start + 1).Select(node => Math.Exp(LogDensity(node) - peak))];
        double total = weights.Sum();
        return (start, Array.ConvertAll(weights, weight => weight / total));
    }
}
