using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// A prior's means and covariances. Those of dependent parameters come from the trapezoid rule on a grid whose steps
/// widen like sinh, and which is moved until it is centred on the prior.
/// </summary>
internal sealed class PriorMoments
{
    public const int MostParameters = 3;

    private const int MostMoves = 12;

    // The grid ends this many standard deviations out, or at this logarithm, whose square is still a number.
    private const double Reach = 60, Farthest = 300;

    // Beyond this share of each axis lies the rim. A moment does not exist if the rim gives this share of it.
    private const double Rim = 0.9, DivergentShare = 1e-4;

    // Between the grid and every other node of it. The grid's own error is about the square.
    private const double Tolerance = 3e-2;

    private static readonly int[] NodesPerAxis = [513, 161, 81];

    // Every thread of a design asks for them.
    private static readonly ConditionalWeakTable<Prior, PriorMoments> Known = [];

    private PriorMoments(Prior prior)
    {
        int size = prior.Marginals.Count;
        Precision = new double[size, size];
        if (prior.IsIndependent)
        {
            Means = [.. prior.Marginals.Select(marginal => marginal.Mean)];
            Variances = [.. prior.Marginals.Select(marginal => marginal.Variance)];
            for (int i = 0; i < size; i++)
            {
                Precision[i, i] = 1 / Variances[i] ?? 0;
            }

            return;
        }

        (Node[] nodes, Axes) = Centred(prior);
        bool Exists(int i, int order) =>
            Share(nodes, node => node.IsOnRim, node => Math.Pow(Math.Abs(node.Theta[i]), order)) < DivergentShare;
        IsImproper = !Exists(0, 0);
        if (!IsImproper && Math.Abs((Share(nodes, node => node.IsCoarse, _ => 1) * (1 << size)) - 1) > Tolerance)
        {
            throw new DefinitionException("its parameters are tied too closely for its moments to be integrated.");
        }

        // A parameter's own moments hold however far another's tail reaches beyond the grid.
        Means = [.. prior.Marginals.Select((own, i) => prior.HasOwnMarginal(i) ? own.Mean
            : !IsImproper && Exists(i, 1) ? Average(nodes, node => node.Theta[i]) : null)];
        Variances = [.. prior.Marginals.Select((own, i) => prior.HasOwnMarginal(i) ? own.Variance
            : Means[i] is not null && Exists(i, 2) ? Covariance(i, i) : null)];
        double Covariance(int i, int j) =>
            Average(nodes, node => (node.Theta[i] - Means[i]!.Value) * (node.Theta[j] - Means[j]!.Value));

        var negated = new LaneMatrix(size);
        for (int entry = 0; entry < size * size; entry++)
        {
            (int i, int j) = Math.DivRem(entry, size);
            negated[i, j] = Variances[i] is not { } variance || Variances[j] is null ? 0
                : i == j ? -variance
                : -Covariance(i, j);
        }

        var factored = new Curvature(size);
        factored.Factor(negated, [.. Variances.Select(variance => variance is null ? Mask.Every : Mask.None)]);
        factored.Invert(negated);
        for (int entry = 0; entry < size * size; entry++)
        {
            Precision[entry / size, entry % size] = negated[entry / size, entry % size][0];
        }
    }

    /// <summary>Null where it does not exist.</summary>
    public IReadOnlyList<double?> Means { get; }

    public IReadOnlyList<double?> Variances { get; }

    /// <summary>The inverse covariance of the parameters that have a variance, and 0 for the others.</summary>
    public double[,] Precision { get; }

    /// <summary>Of dependent parameters: roughly the mean and standard deviation of each, on its whole line.</summary>
    public IReadOnlyList<(double Centre, double Unit)> Axes { get; } = [];

    /// <summary>Whether dependent parameters were found to have no finite mass.</summary>
    public bool IsImproper { get; }

    public static PriorMoments Of(Prior prior) => Known.GetValue(prior, one => new(one));

    private static double Average(Node[] nodes, Func<Node, double> value) =>
        nodes.Sum(node => node.Weight * value(node)) / nodes.Sum(node => node.Weight);

    private static double Share(Node[] nodes, Func<Node, bool> part, Func<Node, double> value) =>
        Average(nodes, node => part(node) ? value(node) : 0) / Average(nodes, value);

    private static (Node[] Nodes, (double Centre, double Unit)[] Axes) Centred(Prior prior)
    {
        int size = prior.Marginals.Count;
        if (size > MostParameters)
        {
            throw new DefinitionException(
                $"the moments of dependent parameters are integrated for up to {MostParameters} of them.");
        }

        var grid = new Grid(new(prior));
        (double Centre, double Unit)[] axes = [.. prior.Marginals.Select(_ => (0.0, 1.0))];
        for (int move = 0; move < MostMoves; move++)
        {
            Node[] nodes = grid.Weigh(axes, NodesPerAxis[size - 1] / 3 | 1);
            axes = [.. axes.Select((axis, i) =>
            {
                double centre = Average(nodes, node => node.Point[i]);
                double spread = Math.Sqrt(Average(nodes, node => Math.Pow(node.Point[i] - centre, 2)));

                // A grid too coarse to see the spread may still be off by many of its own steps.
                return (centre, Math.Max(spread, (axis.Unit + Math.Abs(centre - axis.Centre)) / 8));
            })];
        }

        return (grid.Weigh(axes, NodesPerAxis[size - 1]), axes);
    }

    /// <param name="Point">On the whole line.</param>
    private sealed record Node(double[] Point, double[] Theta, double Weight, bool IsOnRim, bool IsCoarse);

    private sealed class Grid(PriorSurface prior)
    {
        /// <returns>The nodes that have any weight.</returns>
        public Node[] Weigh((double Centre, double Unit)[] axes, int count)
        {
            double[] ends = [.. axes.Select((axis, i) =>
                Math.Asinh(prior.Coordinates[i].IsFree ? Reach : Math.Min(Reach, Farthest / axis.Unit)))];
            List<Node> nodes = [];
            foreach (int[] block in Enumerable.Range(0, (int)Math.Pow(count, axes.Length)).Chunk(Lanes.Count))
            {
                int[][] digits = [.. block.Select(
                    index => axes.Select((_, i) => index / (int)Math.Pow(count, i) % count).ToArray())];
                double Place(int lane, int i) => (2.0 * digits[Math.Min(lane, block.Length - 1)][i] / (count - 1)) - 1;
                Lanes[] point = [.. axes.Select((axis, i) =>
                    Lanes.From(lane => axis.Centre + (axis.Unit * Math.Sinh(ends[i] * Place(lane, i)))))];
                var theta = new Lanes[axes.Length];
                Lanes height = prior.At(point, theta);
                nodes.AddRange(digits.Select((own, lane) => new Node(
                    [.. point.Select(value => value[lane])],
                    [.. theta.Select(value => value[lane])],
                    height[lane] + ends.Select((end, i) => Math.Log(Math.Cosh(end * Place(lane, i)))).Sum(),
                    ends.Where((_, i) => Math.Abs(Place(lane, i)) > Rim).Any(),
                    own.All(digit => digit % 2 == 0))));
            }

            nodes.RemoveAll(node => !double.IsFinite(node.Weight));
            double highest = nodes.Select(node => node.Weight).DefaultIfEmpty().Max();
            return [.. nodes.Select(node => node with { Weight = Math.Exp(node.Weight - highest) })
                .Where(node => node.Weight > 0)];
        }
    }
}
