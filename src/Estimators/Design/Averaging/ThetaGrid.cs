namespace SimFarm.Estimators.Design;

/// <summary>The values of θ at which a criterion is worked out, and the way to average over them.</summary>
internal sealed class ThetaGrid
{
    /// <summary>The number of nodes is a power of this.</summary>
    public const int MostAveragedParameters = 3;

    /// <summary>
    /// The share of the weight, of the grid or of one of its faces, that may be left out as not computable.
    /// </summary>
    public const double MostWeightLost = 1e-4;

    // Times its value where the prior is heaviest: far more than any weight of the grid can make up for.
    private const double Soaring = 1e100;

    private readonly UntiedPrior? prior;
    private readonly PriorAxis[] axes;
    private readonly double[] weights;
    private readonly Face[] faces;
    private readonly double totalMass;

    private ThetaGrid(
        UntiedPrior? prior, PriorAxis[] axes, IReadOnlyList<double[]> points, double[] weights, Face[] faces)
    {
        (this.prior, this.axes, Points, this.weights, this.faces) = (prior, axes, points, weights, faces);
        totalMass = axes.Aggregate(1.0, (mass, axis) => mass * (1 + axis.OutsideOdds));
    }

    public IReadOnlyList<double[]> Points { get; }

    /// <summary>They add up to 1, less what was left out.</summary>
    public IReadOnlyList<double> Weights => weights;

    /// <summary>The share of the prior for which the function is extrapolated.</summary>
    public double OutsideShare => 1 - (1 / totalMass);

    /// <summary>How many times longer the longest step is than full accuracy wants.</summary>
    public double Coarsening => axes.Select(axis => axis.Coarsening).DefaultIfEmpty(1).Max();

    public static ThetaGrid At(IReadOnlyList<double> theta) => new(null, [], [[.. theta]], [1], []);

    public static ThetaGrid Over(UntiedPrior prior) => Cross(prior, [.. prior.Lines.Select(
        line => new PriorAxis(line, mostNodes: prior.Lines.Count < MostAveragedParameters ? 120 : 26))]);

    /// <summary>
    /// Draws in the faces on which the function cannot be computed, and leaves out the remaining such points.
    /// The result takes the place of this grid.
    /// </summary>
    public ThetaGrid Within(Func<double[], bool> isComputable)
    {
        ThetaGrid grid = this;
        while (grid.faces.Length > 0)
        {
            double[] lost = [.. grid.Points.Select(point => isComputable(point) ? 0.0 : 1)];
            Face worst = grid.faces.MaxBy(face => grid.MeanOn(face.Outer, lost).Mean)!;
            if (grid.MeanOn(worst.Outer, lost).Mean <= MostWeightLost
                || axes[worst.Axis].Count <= PriorAxis.FewestNodes)
            {
                break;
            }

            axes[worst.Axis].Shorten(worst.Side);
            grid = Cross(prior!, axes);
        }

        return new(
            prior,
            axes,
            grid.Points,
            [.. grid.weights.Zip(grid.Points, (w, point) => isComputable(point) ? w : 0)],
            grid.faces);
    }

    /// <summary>Of a positive function. The values at points without weight must be finite.</summary>
    /// <param name="cause">If the average is infinite, the parameter and the end of its range that make it so.</param>
    public double Average(ReadOnlySpan<double> values, out (int Parameter, int Side) cause)
    {
        double inside = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            inside += weights[i] * values[i];
        }

        cause = default;
        if (!double.IsFinite(inside) && OverflowingFace(values.ToArray()) is { } steep)
        {
            cause = (steep.Axis, steep.Side);
            return double.PositiveInfinity;
        }

        Span<double> tails = stackalloc double[axes.Length];
        foreach (Face face in faces)
        {
            (double mean, double weight) = MeanOn(face.Outer, values);
            double tail = axes[face.Axis].Tail(
                face.Side, mean * weight / inside, mean / MeanOn(face.Inner, values).Mean);
            tails[face.Axis] += tail;
            cause = double.IsFinite(tail) ? cause : (face.Axis, face.Side);
        }

        foreach (double tail in tails)
        {
            inside *= 1 + tail;
        }

        return inside / totalMass;
    }

    private static ThetaGrid Cross(UntiedPrior prior, PriorAxis[] axes)
    {
        int[][] nodes = [[]];
        foreach (PriorAxis axis in axes)
        {
            nodes = [.. from start in nodes from next in Enumerable.Range(0, axis.Count)
                select (int[])[.. start, next]];
        }

        int[] Slice(int axis, int node) => [.. Enumerable.Range(0, nodes.Length).Where(i => nodes[i][axis] == node)];

        double[] weights =
            [.. nodes.Select(node => axes.Zip(node, (axis, i) => axis.Weight(i)).Aggregate((a, b) => a * b))];
        double total = weights.Sum();
        return new(
            prior,
            axes,
            [.. nodes.Select(node => prior.ThetaAt([.. axes.Zip(node, (axis, i) => axis.Value(i))]))],
            Array.ConvertAll(weights, weight => weight / total),
            [.. from axis in Enumerable.Range(0, axes.Length)
                from side in (int[])[-1, 1]
                select new Face(
                    axis, side, Slice(axis, axes[axis].Edge(side)), Slice(axis, axes[axis].Edge(side, 1)))]);
    }

    /// <summary>One without finite values, if the function soars on its way there. Overflow may leave NaN.</summary>
    private Face? OverflowingFace(double[] values) =>
        values.Max() > Soaring * values[Array.IndexOf(weights, weights.Max())]
            ? Array.Find(faces, face => face.Outer.All(point => weights[point] == 0 || !double.IsFinite(values[point])))
            : null;

    private (double Mean, double Weight) MeanOn(int[] points, ReadOnlySpan<double> values)
    {
        double sum = 0, weight = 0;
        foreach (int point in points)
        {
            sum += weights[point] * values[point];
            weight += weights[point];
        }

        return (sum / weight, weight);
    }

    /// <summary>The points at one end of an axis, and those one step further in.</summary>
    private sealed record Face(int Axis, int Side, int[] Outer, int[] Inner);
}
