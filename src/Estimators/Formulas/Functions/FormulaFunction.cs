using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

/// <summary>An operator or function that a formula may use, with its meaning in the expression graph.</summary>
/// <param name="Graph">Is given a value for each argument of the signature.</param>
internal sealed record FormulaFunction(Signature Signature, Func<Expr[], Expr> Graph)
{
    /// <param name="usage">Such as "pexp(q, rate = 1)".</param>
    public FormulaFunction(string usage, Func<Expr[], Expr> graph, Func<double[], double?>? direct = null)
        : this(Signature.Parse(usage), graph) => Direct = direct;

    public string Name => Signature.Name;

    /// <summary>
    /// Its value for constants, where that does not come from running <see cref="Graph"/>. Stored keys hold these bits.
    /// </summary>
    private Func<double[], double?>? Direct { get; }

    public double Plain(double[] arguments)
    {
        if (Direct?.Invoke(arguments) is double value)
        {
            return value;
        }

        if (arguments.Any(double.IsNaN))
        {
            return double.NaN;
        }

        // Folding would round 1 − exp(−z) before the rewrites see it. Switches, which are 0 or 1, must stay constants.
        var kernel = new Kernel(Graph([.. arguments.Select(
            (argument, i) => argument is 0 or 1 ? argument : (Expr)new Variable(i, new(argument, argument)))]));
        kernel.Set([.. arguments.Select(argument => (Lanes)argument)]);
        kernel.Run();
        return kernel[0][0];
    }

    /// <summary>Constants are folded plainly, so that 10^2 is exactly 100.</summary>
    public Expr Apply(Expr[] arguments) => arguments.All(argument => argument is Constant)
        ? Plain([.. arguments.Select(argument => ((Constant)argument).Value)])
        : Graph(arguments);
}
