using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>
/// What a failure tells at each node of a rule on a unit's cumulative hazard: the outer product of the gradient of ln
/// h, which for a known cause is that cause's (Efron and Johnstone, 1990).
/// </summary>
internal sealed class HazardScores
{
    // Beyond these the units of the largest test hold less than 1e-11 of their failures.
    private const double LeastLogHazard = -32, MostHazard = 45;

    // In the logarithm, the hazard at a failure of given rank has a standard deviation of at least 1.2/√n.
    private const double PanelTimesRootUnits = 3;

    private readonly Dictionary<(int Rank, int Units, int GroupSize), double[]> curves = [];

    /// <param name="times">At which the test's rules change. They may be infinite.</param>
    public HazardScores(
        Model model, Law unit, IReadOnlyList<Law> causes, IReadOnlyList<double> theta, int units, double[] times)
    {
        var law = new LawEvaluator(unit);
        law.Set(theta);
        HazardsAtTimes =
            Array.ConvertAll(times, time => double.IsFinite(time) ? law.CumulativeHazardAt(time)[0] : time);
        IEnumerable<double> corners = unit.Changes.Select(change => law.CumulativeHazardAt(change)[0])
            .Concat(HazardsAtTimes);
        Kernel[] kernels = [.. causes.Prepend(unit).Select(one => KernelOf(model, one, theta))];
        List<Node> nodes = [];
        var rule = Rule(corners, Math.Min(law.TotalHazard[0], MostHazard), units);
        foreach ((double Hazard, double Weight)[] block in rule.Chunk(Lanes.Count))
        {
            Lanes at = law.TimeAt(Lanes.From(lane => block[Math.Min(lane, block.Length - 1)].Hazard));
            foreach (Kernel kernel in kernels)
            {
                kernel.Set(Inputs.Time, at);
                kernel.Run();
            }

            nodes.AddRange(
                block.Select((point, lane) => NodeAt(point.Hazard, point.Weight, kernels, lane, theta.Count)));
        }

        Nodes = nodes;
    }

    public IReadOnlyList<double> HazardsAtTimes { get; }

    public IReadOnlyList<Node> Nodes { get; }

    /// <summary>At each node, the units times the chance that one which fails there is still watched.</summary>
    /// <param name="room">How many ranks' chances may be kept for later calls.</param>
    public double[] Watched(RankMixture ranks, LifeTest test, int room)
    {
        double[] watched = new double[Nodes.Count];
        foreach ((int rank, double share) in ranks.Ends)
        {
            // The rest of its group must be alive, and fewer than so many of the other groups may have failed.
            var key = (rank, test.Units, test.GroupSize);
            double[] curve = curves.GetValueOrDefault(key) ?? [.. Nodes.Select(node =>
                Math.Exp((1 - test.GroupSize) * node.Hazard)
                * ExpectedDuration.FewerThan(rank, test.Units - 1, test.GroupSize * node.Hazard))];
            if (curves.Count < room)
            {
                curves[key] = curve;
            }

            for (int node = 0; node < watched.Length; node++)
            {
                watched[node] += share * test.Units * test.GroupSize * curve[node];
            }
        }

        return watched;
    }

    /// <summary>
    /// Its outputs are ln h, the gradient of ln h, and the gradient of the logarithm of the quantile.
    /// </summary>
    private static Kernel KernelOf(Model model, Law law, IReadOnlyList<double> theta)
    {
        var kernel = new Kernel(law.Compiled.Get("design scores", () =>
        {
            Expr logRate = law.Extend(law.LogDensity - law.LogSurvival, law.Time, double.NegativeInfinity, 0);
            return
            [
                logRate,
                .. model.Variables.Select(logRate.Derivative),
                .. model.Variables.Select(
                    one => law.LogSurvival.Derivative(one) * Expr.Of(Op.Exp, -logRate) / law.Time),
            ];
        }));
        kernel.Set(Lanes.Broadcast(theta));
        return kernel;
    }

    private static IEnumerable<(double Hazard, double Weight)> Rule(IEnumerable<double> corners, double most, int units)
    {
        double top = Math.Log(most), dense = Math.Min(-Math.Log(units), top) - 6;
        double width = Math.Min(0.7, PanelTimesRootUnits / Math.Sqrt(units));
        Lanes[] breaks = [.. Enumerable.Range(0, (int)((top - dense) / width) + 1).Select(i => dense + (i * width))
            .Concat(((double[])[0.15, 0.35, 0.65, 1]).Select(share => dense + (share * (LeastLogHazard + 6))))
            .Concat(corners.Select(hazard => Math.Log(hazard)).Where(corner => double.IsFinite(corner) && corner < top))
            .Append(top).Order().Select(point => (Lanes)point)];
        Lanes[] nodes = new Lanes[(breaks.Length - 1) * PanelRule.Points], weights = new Lanes[nodes.Length];
        PanelRule.Place(breaks, nodes, weights);
        return nodes.Zip(weights, (node, weight) => (Math.Exp(node[0]), weight[0] * Math.Exp(node[0])));
    }

    private static Node NodeAt(double hazard, double weight, Kernel[] kernels, int lane, int size)
    {
        double[] ofUnit = Outer(kernels[0], 1, 1);
        double[] byCause = kernels.Length == 1 ? ofUnit : kernels.Skip(1)
            .Select(cause => Outer(cause, 1, Math.Exp(cause[0][lane] - kernels[0][0][lane])))
            .Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]);
        return new(hazard, weight, byCause, ofUnit, Outer(kernels[0], 1 + size, 1));

        double[] Outer(Kernel kernel, int first, double share)
        {
            double[] gradient =
                [.. Enumerable.Range(first, size).Select(output => share == 0 ? 0 : kernel[output][lane])];
            return [.. gradient.SelectMany(a => gradient.Select(b => share * a * b))];
        }
    }

    /// <summary>The matrices are stored row after row.</summary>
    /// <param name="Weight">In an integral over the cumulative hazard.</param>
    /// <param name="OfQuantile">The same product for the logarithm of the quantile.</param>
    internal sealed record Node(double Hazard, double Weight, double[] WithCause, double[] Masked, double[] OfQuantile);
}
