using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>Densities averaged over their hyperparameters, by the trapezoid rule on each one's whole line.</summary>
internal static class Hierarchy
{
    /// <summary>The most that one average can take.</summary>
    public const int MostTied = 3;

    public const int FirstInput = Inputs.FirstSpare;

    // The rule ends where the hyperprior has fallen by exp(−Depth). Its steps are nearly even up to a fall of Even.
    private const double Depth = 40, Even = 4.5;

    // Nodes on each axis, by the number of axes: for a term of one parameter, whose table is small, and for others.
    private static readonly int[] FineNodes = [1024, 160, 40], CoarseNodes = [192, 56, 24];

    /// <summary>One term for each set of densities that hyperparameters tie together.</summary>
    /// <param name="logDensities">In the parameters, and in the inputs from <see cref="FirstInput"/> on.</param>
    public static IEnumerable<PriorTerm> Terms(
        IEnumerable<Expr> logDensities, IReadOnlyList<BoundMarginal> hyperpriors, IReadOnlyList<Bounds> ranges)
    {
        List<Expr> sets = [];
        foreach (Expr density in logDensities)
        {
            List<Expr> tied = sets.FindAll(set => (set.Uses & density.Uses) >= Variable.Bit(FirstInput));
            sets = [.. sets.Except(tied), tied.Aggregate(density, (all, one) => all + one)];
        }

        return [.. sets.Select(set => TermTable.Quicken(Term(set, hyperpriors, ranges), ranges))];
    }

    private static PriorTerm Term(
        Expr logDensity, IReadOnlyList<BoundMarginal> hyperpriors, IReadOnlyList<Bounds> ranges)
    {
        int[] parameters = [.. Enumerable.Range(0, ranges.Count).Where(Holds)];
        int[] used = [.. Enumerable.Range(0, hyperpriors.Count).Where(i => Holds(FirstInput + i))];
        if (used.Length > MostTied)
        {
            throw new DefinitionException(
                $"one average can take {MostTied} hyperparameters, but this prior ties {used.Length} together.");
        }

        int nodes = (parameters.Length == 1 ? FineNodes : CoarseNodes)[used.Length - 1];
        var axes = new Lazy<Axis[]>(() => [.. used.Select(i => Axis.Of(FirstInput + i, hyperpriors[i], nodes))]);
        var code = new Lazy<Code>(() => new([logDensity]));
        return new(
            $"{logDensity.Digest:x} over {string.Join(", ", used.Select(i => hyperpriors[i].Key))}",
            parameters,
            () => new Average(new(code.Value), axes.Value, ranges.Count).At);

        bool Holds(int input) => (logDensity.Uses & Variable.Bit(input)) != 0;
    }

    private sealed record Axis(int Input, double[] Values, double[] LogWeights)
    {
        public static Axis Of(int input, BoundMarginal hyperprior, int nodes)
        {
            var line = new PriorLine(hyperprior);
            double unit = Math.Min(line.Distance(-1, Even), line.Distance(1, Even));
            double from = -Unstretch(line.Distance(-1, Depth) / unit), to = Unstretch(line.Distance(1, Depth) / unit);
            var axis = new Axis(input, new double[nodes], new double[nodes]);
            for (int node = 0; node < nodes; node++)
            {
                double rise = Elementary.Exp(from + ((to - from) * node / (nodes - 1)))[0];
                (double logDensity, axis.Values[node]) = line.At(line.Mode + (0.5 * unit * (rise - (1 / rise))));
                axis.LogWeights[node] = logDensity + Elementary.Log(rise + (1 / rise))[0];
            }

            return axis;

            static double Unstretch(double x) => Elementary.Log(x + Math.Sqrt((x * x) + 1))[0];
        }
    }

    /// <summary>Sums in logarithms, since far from the prior's bulk every density underflows.</summary>
    private sealed class Average(Kernel kernel, Axis[] axes, int parameters)
    {
        private readonly Sweep innermost = new(kernel, axes[^1].Input, 0);
        private readonly Lanes[] innerValues = Lanes.Broadcast(axes[^1].Values);
        private readonly Lanes[][] rows = [.. axes.Select(axis => new Lanes[axis.Values.Length])];

        public Lanes At(ReadOnlySpan<Lanes> theta)
        {
            kernel.Set(theta[..parameters]);
            return Over(0);
        }

        private Lanes Over(int level)
        {
            (Axis axis, Lanes[] row, bool isLast) = (axes[level], rows[level], level == axes.Length - 1);
            if (isLast)
            {
                innermost.Run(innerValues);
                innermost[0].CopyTo(row);
            }

            Lanes highest = double.MinValue, total = 0;
            for (int node = 0; node < row.Length; node++)
            {
                if (!isLast)
                {
                    kernel.Set(axis.Input, axis.Values[node]);
                    row[node] = Over(level + 1);
                }

                row[node] += axis.LogWeights[node];
                highest = Lanes.Select(row[node] > highest, row[node], highest);
            }

            foreach (ref Lanes term in row.AsSpan())
            {
                term = Lanes.Select(term - highest > -2 * Depth, term - highest, -2 * Depth);
            }

            Elementary.Exp(row, row);
            foreach (ref readonly Lanes term in row.AsSpan())
            {
                total += term;
            }

            return highest + Elementary.Log(total);
        }
    }
}
