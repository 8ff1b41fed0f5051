using MathNet.Numerics;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>
/// The expected time at which the last of a model's groups ends its test, at one θ: the integral of the chance that
/// any group still runs. For one thread.
/// </summary>
/// <param name="keepsAll">Whether there is room to keep what was worked out for every group's plan.</param>
internal sealed class ExpectedDuration(Model model, IReadOnlyList<double> theta, int mostUnits, bool keepsAll)
{
    // In logarithms. Below the least cumulative hazard, times the units, a test has ended with that chance at most.
    private const double LeastLogHazard = -12, MostLogHazard = 3.6, WidestPanel = 2;

    // In the logarithm, the hazard at a failure of given rank has a standard deviation of at least 1.2/√n.
    private const double PanelTimesRootUnits = 4;

    // A tail that falls more slowly than this power of the time cannot be told from one that does not fall.
    private const double SlowestDecay = 0.02, NegligibleTail = 1e-10;

    private const int MostKept = 2000;

    private readonly Dictionary<(int Group, string Plan), double[]> running = [];
    private double[] limits = [];
    private Grid? grid;

    /// <param name="plans">One for each tested group.</param>
    public double Of(IReadOnlyList<LifeTestPlan> plans)
    {
        double[] times = [.. plans.SelectMany(plan => (double[])[plan.Test.Earliest, plan.Test.Time])];
        if (grid is null || !limits.SequenceEqual(times))
        {
            limits = times;
            grid = MakeGrid(Math.Max(mostUnits, plans.Max(plan => plan.Units)));
            running.Clear();
        }

        double[] any = new double[grid.Spans.Length];
        foreach ((int group, LifeTestPlan plan) in plans.Index())
        {
            double[] own = running.GetValueOrDefault((group, plan.Key)) ?? StillRuns(plan.Test, grid.Hazards[group]);
            if (keepsAll && running.Count < MostKept)
            {
                running[(group, plan.Key)] = own;
            }

            for (int node = 0; node < any.Length; node++)
            {
                any[node] += own[node] * (1 - any[node]);
            }
        }

        double total = 0;
        for (int node = 0; node < any.Length; node++)
        {
            total += grid.Weights[node] * (any[node] *= grid.Spans[node]);
        }

        // Beyond the grid the integrand goes on as a power of the time.
        double decay = Math.Log(any[^2] / any[^1]) / Math.Log(grid.Spans[^1] / grid.Spans[^2]);
        return grid.Start + total + (any[^1] <= NegligibleTail * total ? 0
            : decay > SlowestDecay ? any[^1] / decay
            : double.PositiveInfinity);
    }

    /// <summary>The chance that fewer than <paramref name="rank"/> of the units have failed.</summary>
    public static double FewerThan(int rank, int units, double hazard) =>
        rank == 0 ? 0
        : rank > units ? 1
        : SpecialFunctions.BetaRegularized(units - rank + 1, rank, Math.Exp(-hazard));

    private double[] StillRuns(LifeTest test, double[] hazards)
    {
        var phases = new TestPhases(test);
        double[] chances = new double[hazards.Length];
        for (int node = 0; node < chances.Length; node++)
        {
            (double hazard, double time) =
                (test.GroupSize * Math.Max(hazards[node], 0), grid!.Origin + grid.Spans[node]);
            chances[node] = double.IsNaN(hazard) ? 0 : phases.At(time < test.Earliest, time < test.Time).Stops
                .Sum(stop => stop.Share * FewerThan(stop.Rank, test.Units, hazard));
        }

        return chances;
    }

    /// <summary>Gauss and Legendre's rule in the logarithm of the time, between quantiles of every group.</summary>
    private Grid MakeGrid(int units)
    {
        LawEvaluator[] laws = [.. model.TestedGroups.Select(group => new LawEvaluator(group.Unit))];
        Array.ForEach(laws, law => law.Set(theta));
        double width = Math.Min(0.8, PanelTimesRootUnits / Math.Sqrt(units)), dense = -Math.Log(units) - 3;
        double[] hazards = [.. Enumerable.Range(0, (int)((MostLogHazard - dense) / width) + 1)
            .Select(i => MostLogHazard - (i * width))
            .Concat(((double[])[0.4, 0.65, 1]).Select(share => (share * LeastLogHazard) - Math.Log(units)))
            .Select(Math.Exp)];
        double[] times = [.. laws.SelectMany(law => Each(hazards, hazard => law.TimeAt(hazard)))
            .Concat(model.TestedGroups.SelectMany(group => group.Unit.Changes)).Concat(limits).Where(double.IsFinite)];
        double origin = Math.Min(2 * times.DefaultIfEmpty().Min(), 0);

        // One panel lies beyond the last limit, where a test that the clock ends shows no tail.
        double[] corners = [.. times.Concat(limits.Select(limit => 2 * limit)).Select(time => Math.Log(time - origin))
            .Where(double.IsFinite).DefaultIfEmpty().Distinct().Order()];
        List<(double Log, double Weight)> rule = [];
        Lanes[] nodes = new Lanes[PanelRule.Points], weights = new Lanes[PanelRule.Points];
        for (double from = corners[0]; from < corners[^1] || rule.Count == 0;)
        {
            double to = Math.Min(corners.FirstOrDefault(corner => corner > from, double.MaxValue), from + WidestPanel);
            PanelRule.Place([from, to], nodes, weights);
            rule.AddRange(nodes.Zip(weights, (node, weight) => (node[0], weight[0])).Order());
            from = to;
        }

        double[] spans = [.. rule.Select(node => Math.Exp(node.Log))];
        return new(
            origin,
            origin + Math.Exp(corners[0]),
            spans,
            [.. rule.Select(node => node.Weight)],
            [.. laws.Select(law => Each(spans, span => law.CumulativeHazardAt(origin + span)).ToArray())]);

        static IEnumerable<double> Each(double[] values, Func<Lanes, Lanes> function) =>
            from block in values.Chunk(Lanes.Count)
            let results = function(Lanes.From(lane => block[Math.Min(lane, block.Length - 1)]))
            from lane in Enumerable.Range(0, block.Length)
            select results[lane];
    }

    /// <param name="Start">The time until which every test is taken to run.</param>
    /// <param name="Spans">The nodes' times, less the origin.</param>
    /// <param name="Hazards">Each group's cumulative hazard at the nodes.</param>
    private sealed record Grid(double Origin, double Start, double[] Spans, double[] Weights, double[][] Hazards);
}
