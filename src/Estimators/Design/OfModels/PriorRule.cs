using SimFarm.Estimators.Priors;

namespace SimFarm.Estimators.Design;

/// <summary>
/// Averages over a prior from few values of θ, for functions that are too dear for a <see cref="ThetaGrid"/>. It is the
/// product of Gauss's rules for the prior's lines. Two more points far out in each tail show whether the average
/// exists.
/// </summary>
internal sealed class PriorRule
{
    public const int MostParameters = 8;

    // The tails are probed where the density has fallen by exp(−TailDepth), or the parameter is exp(Reach) times off.
    private const double TailDepth = 16, Reach = 9, InnerShare = 0.9;

    // An integrand that falls more slowly than this power of the parameter cannot be told from one that does not fall.
    private const double SlowestDecay = 0.02;

    // Where the probes have no value, an average diverges if the last nodes that have one make up this much of it.
    private const double DivergentShare = 0.99;

    // By the number of parameters, so that there are a few hundred points at most.
    private static readonly int[] NodesPerAxis = [16, 10, 6, 4, 3, 3, 2, 2];

    private readonly List<double[]> points = [[]];
    private readonly List<double> weights = [1];
    private readonly List<Tail> tails = [];

    private PriorRule(IReadOnlyList<double> theta) => points[0] = [.. theta];

    private PriorRule(UntiedPrior prior, int nodes)
    {
        foreach (PriorLine line in prior.Lines)
        {
            (double Value, double Weight)[] axis = new GaussRule(line).Of(nodes);
            points = [.. from start in points from node in axis select (double[])[.. start, node.Value]];
            weights = [.. from weight in weights from node in axis select weight * node.Weight];
        }

        double[] centre = prior.Centre;
        foreach ((int index, PriorLine line) in prior.Lines.Index())
        {
            foreach (int side in (int[])[-1, 1])
            {
                double distance = Math.Min(line.Distance(side, TailDepth), Reach * line.Unit);
                var (inner, outer) =
                    (line.At(line.Mode + (side * InnerShare * distance)), line.At(line.Mode + (side * distance)));
                double slack = SlowestDecay * (1 - InnerShare) * distance / line.Unit;
                int[][] layers = [.. Enumerable.Range(0, weights.Count).GroupBy(node => points[node][index])
                    .OrderByDescending(layer => side * layer.Key).Select(layer => layer.ToArray())];
                tails.Add(new(index, side, points.Count, Math.Exp(inner.LogDensity - outer.LogDensity - slack))
                {
                    Layers = layers,
                });
                points.AddRange(((double[])[inner.Value, outer.Value])
                    .Select(value => centre.Select((own, i) => i == index ? value : own).ToArray()));
            }
        }

        points = points.ConvertAll(prior.ThetaAt);
    }

    public IReadOnlyList<double[]> Points => points;

    /// <summary>Of the first points. The others only probe the tails.</summary>
    public IReadOnlyList<double> Weights => weights;

    /// <param name="coarser">Whether to take one node less on each axis, which shows how accurate the rule is.</param>
    public static PriorRule For(Belief belief, bool coarser = false) => belief.Theta is { } theta
        ? new(theta)
        : new(new UntiedPrior(belief.Prior!), NodesPerAxis[belief.Prior!.Marginals.Count - 1] - (coarser ? 1 : 0));

    /// <summary>A θ that stands for a belief in checks.</summary>
    public static IReadOnlyList<double> Centre(Belief belief) => belief.Theta ?? new UntiedPrior(belief.Prior!).Centre;

    /// <summary>The mean over the points that have a finite value; NaN if the others have too much weight.</summary>
    public double Mean(IReadOnlyList<double> values)
    {
        double sum = 0, kept = 0;
        for (int i = 0; i < weights.Count; i++)
        {
            (sum, kept) = double.IsFinite(values[i])
                ? (sum + (weights[i] * values[i]), kept + weights[i])
                : (sum, kept);
        }

        return kept > 1 - ThetaGrid.MostWeightLost ? sum / kept : double.NaN;
    }

    /// <summary>The first tail, if any, in which a positive function grows as fast as the prior falls.</summary>
    public Tail? Divergence(IReadOnlyList<double> values) =>
        tails.Find(tail => values[tail.Inner] > 0 && values[tail.Inner + 1] > tail.MostGrowth * values[tail.Inner])
        ?? tails.Find(tail => double.IsNaN(values[tail.Inner + 1]) && RestsOnLastLayer(tail, values));

    private bool RestsOnLastLayer(Tail tail, IReadOnlyList<double> values)
    {
        double[] sums = [.. tail.Layers
            .Select(layer => layer.Select(node => weights[node] * values[node]).Where(double.IsFinite).Sum())
            .Where(sum => sum > 0)];
        return sums.Length > 1 && sums[0] > DivergentShare * sums.Sum();
    }

    /// <param name="Inner">The index of the nearer of its two points. The farther is the next.</param>
    /// <param name="MostGrowth">From the one to the other.</param>
    internal sealed record Tail(int Parameter, int Side, int Inner, double MostGrowth)
    {
        /// <summary>The weighted points by their value on this line, from the farthest on this side.</summary>
        public required int[][] Layers { get; init; }
    }
}
