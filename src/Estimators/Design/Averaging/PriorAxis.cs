using SimFarm.Estimators.Priors;

namespace SimFarm.Estimators.Design;

/// <summary>
/// The trapezoid rule for one parameter's prior. A function is evaluated on a window of its nodes. Beyond the window it
/// is continued as a power of the parameter, against the prior's true tail, which also shows whether the average
/// exists.
/// </summary>
internal sealed class PriorAxis
{
    public const int FewestNodes = 4;

    // The window ends where the prior has fallen by exp(−Depth), or the parameter is exp(Reach) times off its mode.
    private const double Depth = 22, Reach = 9;

    // In units of the line, and of the prior's own width. They keep the error near 1e-6 even for a second moment.
    private const double LongestStep = 0.35, StepPerWidth = 0.5;

    // An integrand that falls more slowly than this power of the parameter cannot be told from one that does not fall.
    private const double SlowestDecay = 0.02;

    // A term of a tail this far below the whole cannot show in the ten digits that a criterion keeps.
    private const double Negligible = 1e-12;
    private const int MostTailNodes = 4000;

    private readonly double[] values, weights, rises;
    private readonly double largestFinalRatio;
    private int first, last;

    public PriorAxis(PriorLine line, int mostNodes)
    {
        double Extent(int side) => Math.Min(line.Distance(side, Depth), Reach * line.Unit);

        double fine = Math.Min(
            LongestStep * line.Unit, StepPerWidth * Math.Min(line.Distance(-1, 0.5), line.Distance(1, 0.5)));
        double step = Math.Max(fine, (Extent(-1) + Extent(1)) / (mostNodes - 2));
        Coarsening = step / fine;
        largestFinalRatio = Math.Exp(-SlowestDecay * step / line.Unit);

        (double LogDensity, double Value)[] Outwards(int side) => [.. Enumerable.Range(1, MostTailNodes)
            .TakeWhile(i => i * step < PriorLine.Farthest * line.Unit)
            .Select(i => line.At(line.Mode + (side * i * step)))
            .TakeWhile(node => double.IsFinite(node.LogDensity))];

        var below = Outwards(-1);
        (double LogDensity, double Value)[] nodes = [.. Enumerable.Reverse(below), line.At(line.Mode), .. Outwards(1)];
        values = [.. nodes.Select(node => node.Value)];
        weights = [.. nodes.Select(node => Math.Exp(node.LogDensity))];
        rises = [.. nodes.Zip(nodes.Skip(1), (node, next) => Math.Exp(next.LogDensity - node.LogDensity))];
        first = Math.Max(below.Length - (int)Math.Round(Extent(-1) / step), 0);
        last = Math.Min(below.Length + (int)Math.Round(Extent(1) / step), nodes.Length - 1);
    }

    /// <summary>How many times longer the step is than full accuracy wants.</summary>
    public double Coarsening { get; }

    public int Count => last - first + 1;

    /// <summary>The prior's mass beyond the window, over that within it.</summary>
    public double OutsideOdds
    {
        get
        {
            double inside = weights[first..(last + 1)].Sum();
            return Tail(-1, weights[first] / inside, growth: 1) + Tail(1, weights[last] / inside, growth: 1);
        }
    }

    public double Value(int node) => values[first + node];

    public double Weight(int node) => weights[first + node];

    /// <summary>The node that lies <paramref name="inwards"/> steps from one end of the window.</summary>
    public int Edge(int side, int inwards = 0) => side < 0 ? inwards : Count - 1 - inwards;

    public void Shorten(int side) => (first, last) = side < 0 ? (first + 1, last) : (first, last - 1);

    /// <summary>
    /// The part of an integral that lies beyond one end, over the part within the window. It may be infinite.
    /// </summary>
    /// <param name="edgeShare">The share of the end's node in the part within the window.</param>
    /// <param name="growth">The factor by which the function grows with each step outwards.</param>
    public double Tail(int side, double edgeShare, double growth)
    {
        double sum = 0, term = edgeShare, ratio = 0;
        for (int node = first + Edge(side); node > 0 && node < values.Length - 1; node += side)
        {
            if (term < Negligible)
            {
                return sum;
            }

            ratio = growth * (side < 0 ? 1 / rises[node - 1] : rises[node]);
            sum += term *= ratio;
        }

        return ratio < largestFinalRatio ? sum + (term * ratio / (1 - ratio)) : double.PositiveInfinity;
    }
}
