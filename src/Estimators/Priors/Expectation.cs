namespace SimFarm.Estimators.Priors;

/// <summary>The hyperpriors over which E-Bayes averages its estimates, as Gauss's rules of growing size.</summary>
internal sealed class Expectation
{
    public const int MostHyperparameters = 6;

    // Each node takes a whole posterior, so no rule has more than this many.
    private const int MostNodes = 1300;

    private static readonly int[] Sizes = [2, 3, 5, 8, 13, 21, 34];

    private readonly (double Value, double Weight)[][][] axes;

    /// <param name="priorAt">Throws for values that the prior cannot take.</param>
    public Expectation(string key, IReadOnlyList<BoundMarginal> hyperpriors, Func<double[], Prior> priorAt)
    {
        (Key, PriorAt) = (key, priorAt);
        GaussRule[] rules = [.. hyperpriors.Select(hyperprior => new GaussRule(new(hyperprior)))];
        axes = [.. Sizes.Where(size => Math.Pow(size, rules.Length) <= MostNodes)
            .Select(size => Array.ConvertAll(rules, rule => rule.Of(size)))];

        // All other nodes lie between these corners.
        foreach ((double[] corner, _) in Product(axes[^1].Select(axis => new[] { axis[0], axis[^1] })))
        {
            priorAt(corner);
        }
    }

    public string Key { get; }

    public Func<double[], Prior> PriorAt { get; }

    public int Rules => axes.Length;

    /// <summary>The number of nodes in the rules that most samples need.</summary>
    public int UsualNodes => axes.Take(3).Sum(rule => rule.Aggregate(1, (nodes, axis) => nodes * axis.Length));

    public IEnumerable<(double[] Values, double Weight)> Rule(int index) => Product(axes[index]);

    private static IEnumerable<(double[] Values, double Weight)> Product(
        IEnumerable<(double Value, double Weight)[]> axes) => axes.Aggregate(
        (IEnumerable<(double[] Values, double Weight)>)[([], 1)],
        (nodes, axis) => nodes.SelectMany(
            _ => axis, (node, next) => ((double[])[.. node.Values, next.Value], node.Weight * next.Weight)));
}
