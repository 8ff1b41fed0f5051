using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Numerics;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// An operator or function that a formula may use: its plain value, and its meaning in the expression graph.
/// </summary>
internal sealed record FormulaFunction(string Name, int Arity, Func<double[], double> Plain, Func<Expr[], Expr> Graph)
{
    // Rounding is for counts, where 0.29 * 100 means 29 though it comes out a hair below.
    private const double RoundingSlack = 1e-9;

    private static readonly FormulaFunction[] All =
    [
        new("+", 2, a => a[0] + a[1], a => a[0] + a[1]),
        new("-", 2, a => a[0] - a[1], a => a[0] - a[1]),
        new("*", 2, a => a[0] * a[1], a => a[0] * a[1]),
        new("/", 2, a => a[0] / a[1], a => a[0] / a[1]),
        new("^", 2, a => Portable.Pow(a[0], a[1]), a => Pow(a[0], a[1])),
        Unary(Syntax.Negation, x => -x, x => -x),
        Unary("exp", Portable.Exp, Exp),
        Unary("log", Portable.Log, Log),
        Unary("ln", Portable.Log, Log),
        Unary("log10", Portable.Log10, x => Log(x) / Portable.Log(10)),
        Unary("log1p", x => 1 + x == 1 ? x : Portable.Log(1 + x) * (x / (1 + x - 1)), x => Log(1 + x)),
        Unary("expm1", x => Math.Abs(x) < 1 ? 2 * Portable.Sinh(x / 2) * Portable.Exp(x / 2) : Portable.Exp(x) - 1, x =>
            Exp(x) - 1),
        Unary("sqrt", Math.Sqrt, x => Pow(x, 0.5)),
        new("pow", 2, a => Portable.Pow(a[0], a[1]), a => Pow(a[0], a[1])),
        Unary("abs", Math.Abs, x => IfNegative(x, -x, x)),
        Unary("floor", x => Math.Floor(x + RoundingSlack), x => Of(Op.Floor, x + RoundingSlack)),
        Unary("ceiling", x => Math.Ceiling(x - RoundingSlack), x => -Of(Op.Floor, RoundingSlack - x)),
        Unary("ceil", x => Math.Ceiling(x - RoundingSlack), x => -Of(Op.Floor, RoundingSlack - x)),
        Unary("round", x => Math.Floor(x + 0.5 + RoundingSlack), x => Of(Op.Floor, x + (0.5 + RoundingSlack))),
        new("min", 2, a => Math.Min(a[0], a[1]), a => IfNegative(a[0] - a[1], a[0], a[1])),
        new("max", 2, a => Math.Max(a[0], a[1]), a => IfNegative(a[0] - a[1], a[1], a[0])),
        Unary("sin", Portable.Sin, x => Of(Op.Sin, x)),
        Unary("cos", Portable.Cos, x => Of(Op.Cos, x)),
        Unary("tan", Portable.Tan, x => Of(Op.Sin, x) / Of(Op.Cos, x)),
        Unary("atan", Portable.Atan, x => Of(Op.Atan, x)),
        Unary("sinh", Portable.Sinh, x => (Of(Op.ExpM1, x) - Of(Op.ExpM1, -x)) / 2),
        Unary("cosh", Portable.Cosh, x => (Exp(x) + Exp(-x)) / 2),
        Unary("tanh", Portable.Tanh, x => (1 - Exp(-2 * x)) * Of(Op.Logistic, 2 * x)),
        Unary("lgamma", x => x > 0 ? PortableGamma.LogGamma(x) : double.NaN, x => Of(Op.LogGamma, x)),
        Unary("gamma", x => x > 0 ? PortableGamma.Gamma(x) : double.NaN, x => Exp(Of(Op.LogGamma, x))),
        Unary("pnorm", z => Normal.CDF(0, 1, z), NormalCdf),
        Unary("qnorm", p => p is >= 0 and <= 1 ? Normal.InvCDF(0, 1, p) : double.NaN, p =>
            Of(Op.NormalQuantileOfLog, Log(p))),
        Unary("erf", SpecialFunctions.Erf, x => 1 - (2 * NormalCdf(-Math.Sqrt(2) * x))),
        Unary("erfc", SpecialFunctions.Erfc, x => 2 * NormalCdf(-Math.Sqrt(2) * x)),
        new("pgamma", 2, a => PlainGammaCdf(a[0], a[1]), a => Exp(Of(Op.LogGammaLower, a[1], a[0]))),
    ];

    public static IReadOnlyList<string> Names { get; } =
        [.. All.Select(function => function.Name).Where(name => char.IsLetter(name[0]) && name != Syntax.Negation)];

    public static FormulaFunction Find(Syntax.Application call, IEnumerable<string>? alsoKnown = null)
    {
        FormulaFunction function =
            Array.Find(All, f => f.Name.Equals(call.Function, StringComparison.OrdinalIgnoreCase))
            ?? throw call.Error(call.Function is "<" or ">"
                ? $"unexpected '{call.Function}' in the formula. It compares two groups or causes in a target, "
                    + "as in P(a < b)."
                : $"unknown function '{call.Function}'. (A product needs a *.)"
                + Spelling.Hint(call.Function, [.. alsoKnown ?? [], .. Names]));
        return call.Arguments.Count != function.Arity
            ? throw call.Error($"{function.Name} takes {function.Arity} argument(s), but has {call.Arguments.Count}.")
            : call.Arguments.FirstOrDefault(argument => argument.Label is not null) is { } named
                ? throw named.Error($"the arguments of {function.Name} have no names.")
                : function;
    }

    /// <summary>Constants are folded plainly, so that 10^2 is exactly 100.</summary>
    public Expr Apply(Expr[] arguments) => arguments.All(argument => argument is Constant)
        ? Plain([.. arguments.Select(argument => ((Constant)argument).Value)])
        : Graph(arguments);

    private static FormulaFunction Unary(string name, Func<double, double> plain, Func<Expr, Expr> graph) =>
        new(name, 1, a => plain(a[0]), a => graph(a[0]));

    private static Expr NormalCdf(Expr z) => Exp(Of(Op.LogNormalCdf, z));

    // The bound on the shape keeps the series short.
    private static double PlainGammaCdf(double x, double shape) =>
        x is >= 0 and <= double.MaxValue && shape is > 0 and < 1e9
            ? SpecialFunctions.GammaLowerRegularized(shape, x)
            : double.NaN;
}
