using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Targets;

/// <summary>A loss that is typed as a formula of the estimate and the truth.</summary>
internal sealed class LossFormula
{
    public const string EstimateName = "estimate", TruthName = "truth";
    public const string Example = "(estimate - truth)^2 / truth";

    // Jumps are sought at distances of up to this many powers of 2, either way, from an ordinary truth.
    private const int Octaves = 20, Halvings = 60;
    private const double SomeTruth = 0.7;

    // Far above the rounding of two branches that meet.
    private const double LeastJump = 1e-4;

    public LossFormula(Syntax syntax, IReadOnlyDictionary<string, double> scope)
    {
        var names = scope.ToDictionary(pair => pair.Key, pair => (Expr)pair.Value);
        if (!names.TryAdd(EstimateName, Estimate) || !names.TryAdd(TruthName, Truth))
        {
            throw syntax.Error($"in a typed loss, '{EstimateName}' and '{TruthName}' are taken. Rename the sweep.");
        }

        Value = Formula.ToExpr(syntax, names, null);
        if (!Value.DependsOn(Estimate) || !Value.DependsOn(Truth))
        {
            throw syntax.Error($"a typed loss must use both '{EstimateName}' and '{TruthName}', as in {Example}.");
        }

        List<Function> corners = Value.Functions().FindAll(part => part.Op is Op.IfNegative or Op.Floor);
        HasKinks = corners.Exists(corner => corner.Argument.DependsOn(Truth));
        if (corners.Exists(c => c.Argument.DependsOn(Estimate) && (c.Op == Op.Floor || JumpsAt(c.Argument))))
        {
            throw syntax.Error(
                "a typed loss must not jump as the estimate moves. A corner, as of abs or max, is fine.");
        }
    }

    public static Variable Estimate { get; } = new(0, Bounds.Real);

    public static Variable Truth { get; } = new(1, Bounds.Real);

    public Expr Value { get; }

    /// <summary>Whether it has a corner in the truth, across which no expansion holds.</summary>
    public bool HasKinks { get; }

    /// <summary>Whether the text is a formula, and not a slip in the name of a loss.</summary>
    public static bool IsMeant(Syntax syntax) =>
        syntax is Syntax.Application { Function: "+" or "*" or "/" or "^" }
        || Formula.NamesIn(syntax).Any(name => name is EstimateName or TruthName);

    /// <summary>Whether the loss differs between the two sides of a point where a test changes its sign.</summary>
    private bool JumpsAt(Expr test)
    {
        var kernel = new Kernel(test, Value);
        kernel.Set(Truth.Index, SomeTruth);
        double[] points = [.. Enumerable.Range(-Octaves, 2 * Octaves).Select(octave => Math.ScaleB(1, octave))
            .SelectMany(distance => (double[])[SomeTruth - distance, SomeTruth + distance]).Order()];
        foreach ((double start, double end) in points.Zip(points.Skip(1)))
        {
            (double low, double high) = (start, end);
            double size = Math.Abs(At(low).Loss) + Math.Abs(At(high).Loss);
            if (At(low).IsNegative == At(high).IsNegative)
            {
                continue;
            }

            for (int i = 0; i < Halvings; i++)
            {
                double middle = (low + high) / 2;
                (low, high) = At(middle).IsNegative == At(low).IsNegative ? (middle, high) : (low, middle);
            }

            if (Math.Abs(At(low).Loss - At(high).Loss) > LeastJump * size)
            {
                return true;
            }
        }

        return false;

        (bool IsNegative, double Loss) At(double estimate)
        {
            kernel.Set(Estimate.Index, (Lanes)estimate);
            kernel.Run();
            return (kernel[0][0] < 0, kernel[1][0]);
        }
    }
}
