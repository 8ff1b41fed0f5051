using MathNet.Numerics;
using SimFarm.Estimators.Numerics;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Formulas;

/// <summary>The operators and functions of every formula. They mean what they mean in R.</summary>
internal static class FunctionCatalog
{
    // Rounding is for counts, where 0.29 * 100 means 29 though it comes out a hair below.
    private const double RoundingSlack = 1e-9;

    // Up to here a factorial is a double, and is multiplied out so that it is a whole number.
    private const int LargestFactorial = 170;

    public static IReadOnlyList<FormulaFunction> All { get; } =
    [
        new("+(a, b)", a => a[0] + a[1], a => a[0] + a[1]),
        new("-(a, b)", a => a[0] - a[1], a => a[0] - a[1]),
        new("*(a, b)", a => a[0] * a[1], a => a[0] * a[1]),
        new("/(a, b)", a => a[0] / a[1], a => a[0] / a[1]),
        new("^(a, b)", a => Pow(a[0], a[1]), a => Portable.Pow(a[0], a[1])),
        Unary(Syntax.Negation, x => -x, x => -x),
        Unary("exp", Exp, Portable.Exp),
        new("log(x, base = e)", a => a[1] is Constant { Value: Math.E } ? Log(a[0]) : Log(a[0]) / Log(a[1]),
            a => a[1] == 10 ? Portable.Log10(a[0]) : Portable.Log(a[0]) / Portable.Log(a[1])),
        Unary("ln", Log, Portable.Log),
        Unary("log10", x => Log(x) / Portable.Log(10), Portable.Log10),
        Unary("log2", x => Log(x) / Portable.Log(2), x =>
            double.IsPow2(x) ? Math.ILogB(x) : Portable.Log(x) / Portable.Log(2)),
        Unary("log1p", x => Log(1 + x), x => 1 + x == 1 ? x : Portable.Log(1 + x) * (x / (1 + x - 1))),
        Unary("expm1", x => Exp(x) - 1, x =>
            Math.Abs(x) < 1 ? 2 * Portable.Sinh(x / 2) * Portable.Exp(x / 2) : Portable.Exp(x) - 1),
        Unary("sqrt", x => Pow(x, 0.5), Math.Sqrt),
        new("pow(a, b)", a => Pow(a[0], a[1]), a => Portable.Pow(a[0], a[1])),
        Unary("abs", x => IfNegative(x, -x, x), Math.Abs),
        Unary("sign", x => IfNegative(x, -1, IfNegative(-x, 1, 0))),
        Unary("floor", x => Of(Op.Floor, x + RoundingSlack), x => Math.Floor(x + RoundingSlack)),
        .. Spelled(
            "ceiling ceil", Unary("", x => -Of(Op.Floor, RoundingSlack - x), x => Math.Ceiling(x - RoundingSlack))),
        Unary("round", x => Of(Op.Floor, x + (0.5 + RoundingSlack)), x => Math.Floor(x + 0.5 + RoundingSlack)),
        .. Spelled("min pmin", new("(a, b)", a => IfNegative(a[0] - a[1], a[0], a[1]), a => Math.Min(a[0], a[1]))),
        .. Spelled("max pmax", new("(a, b)", a => IfNegative(a[0] - a[1], a[1], a[0]), a => Math.Max(a[0], a[1]))),
        .. Logic.Functions,
        Unary("sin", x => Of(Op.Sin, x), Portable.Sin),
        Unary("cos", x => Of(Op.Cos, x), Portable.Cos),
        Unary("tan", x => Of(Op.Sin, x) / Of(Op.Cos, x), Portable.Tan),
        Unary("cot", x => Of(Op.Cos, x) / Of(Op.Sin, x)),
        Unary("sec", x => 1 / Of(Op.Cos, x)),
        Unary("csc", x => 1 / Of(Op.Sin, x)),
        .. Spelled("asin arcsin", Unary("", x => Of(Op.Atan, x * Pow(1 - x, -0.5) * Pow(1 + x, -0.5)))),
        .. Spelled("acos arccos", Unary("", x => 2 * Of(Op.Atan, Pow(1 - x, 0.5) * Pow(1 + x, -0.5)))),
        .. Spelled("atan arctan", Unary("", x => Of(Op.Atan, x), Portable.Atan)),
        new("atan2(y, x)", a => Angle(a[0], a[1]), a => a is [0, 0] ? 0 : null),
        Unary("sinh", x => (Of(Op.ExpM1, x) - Of(Op.ExpM1, -x)) / 2, Portable.Sinh),
        Unary("cosh", x => (Exp(x) + Exp(-x)) / 2, Portable.Cosh),
        Unary("tanh", x => (1 - Exp(-2 * x)) * Of(Op.Logistic, 2 * x), Portable.Tanh),
        Unary("sech", x => 2 * Exp(-x) * Of(Op.Logistic, 2 * x), x => 1 / Portable.Cosh(x)),
        Unary("asinh", x => Of(Op.Asinh, x)),
        Unary("acosh", x => Of(Op.Asinh, Pow(x - 1, 0.5) * Pow(x + 1, 0.5))),
        Unary("atanh", x => (Log(1 + x) - Log(1 - x)) / 2),
        Unary("gamma", x => Exp(Of(Op.LogGamma, x)), x => x > 0 ? PortableGamma.Gamma(x) : double.NaN),
        Unary("lgamma", x => Of(Op.LogGamma, x), x => x > 0 ? PortableGamma.LogGamma(x) : double.NaN),
        Unary("digamma", x => IfNegative(
            x, Psi(0, 1 - x) - (Math.PI * Of(Op.Cos, Math.PI * x) / Of(Op.Sin, Math.PI * x)), Psi(0, x))),
        Unary("trigamma", x => IfNegative(x, Pow(Math.PI / Of(Op.Sin, Math.PI * x), 2) - Psi(1, 1 - x), Psi(1, x))),
        new("beta(a, b)", a => Exp(Of(Op.LogBeta, a[0], a[1]))),
        new("lbeta(a, b)", a => Of(Op.LogBeta, a[0], a[1])),
        new("factorial(x)", a => Exp(Of(Op.LogGamma, a[0] + 1)), a => Falling(a[0], a[0], (product, _) => product)),
        new("choose(n, k)", a => Exp(-Of(Op.LogBeta, a[0] - a[1] + 1, a[1] + 1)) / (a[0] + 1),
            a => Falling(a[0], a[1], (product, count) => product / count)),
        Unary("erf", x => 1 - (2 * NormalCdf(-Math.Sqrt(2) * x)), SpecialFunctions.Erf),
        Unary("erfc", x => 2 * NormalCdf(-Math.Sqrt(2) * x), SpecialFunctions.Erfc),
        .. DistributionFunctions.All,
    ];

    /// <summary>Those that are called by a name, and are no operators.</summary>
    public static IReadOnlyList<FormulaFunction> Named { get; } =
        [.. All.Where(function => char.IsLetter(function.Name[0]) && function.Name != Syntax.Negation)];

    private static readonly Dictionary<string, FormulaFunction> ByName =
        All.ToDictionary(function => function.Name, StringComparer.OrdinalIgnoreCase);

    public static FormulaFunction Find(Syntax.Application call, IEnumerable<string>? alsoKnown = null) =>
        ByName.GetValueOrDefault(call.Function) ?? throw call.Error(
            $"unknown function '{call.Function}'. (A product needs a *.)"
            + Spelling.Hint(call.Function, [.. alsoKnown ?? [], .. Named.Select(function => function.Name)]));

    private static FormulaFunction Unary(string name, Func<Expr, Expr> graph, Func<double, double>? plain = null) =>
        new($"{name}(x)", a => graph(a[0]), plain is null ? null : a => plain(a[0]));

    /// <param name="function">Without a name.</param>
    private static IEnumerable<FormulaFunction> Spelled(string names, FormulaFunction function) =>
        names.Split(' ').Select(name => function with { Signature = Signature.Parse(name + function.Signature.Usage) });

    private static Expr NormalCdf(Expr z) => Exp(Of(Op.LogNormalCdf, z));

    private static Function Psi(int order, Expr x) => new(Op.PolyGamma, order, [x]);

    /// <summary>By way of the half angle, in whichever form does not cancel.</summary>
    private static Expr Angle(Expr y, Expr x)
    {
        Expr radius = Pow((x * x) + (y * y), 0.5), fromLeft = 2 * Of(Op.Atan, y / (radius - x));
        return IfNegative(x, IfNegative(y, -Math.PI, Math.PI) - fromLeft, 2 * Of(Op.Atan, y / (radius + x)));
    }

    /// <summary>n·(n − 1)·… with a whole number of factors, and null with any other.</summary>
    /// <param name="afterEach">Is given the product so far and the number of its factors.</param>
    private static double? Falling(double n, double factors, Func<double, int, double> afterEach) =>
        double.IsInteger(factors) && factors is >= 0 and <= LargestFactorial
            ? Enumerable.Range(0, (int)factors).Aggregate(1.0, (product, i) => afterEach(product * (n - i), i + 1))
            : null;
}
