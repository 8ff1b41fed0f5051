using CsCheck;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests.Formulas;

/// <summary>Formulas in x and a (positive), u (between 0 and 1) and r (real), with their plain values.</summary>
internal static class RandomFormulas
{
    public static readonly string[] VariableNames = ["x", "a", "u", "r"];

    public static readonly Variable[] Variables =
        [new(0, Bounds.Positive), new(1, Bounds.Positive), new(2, Bounds.Unit), new(3, Bounds.Real)];

    public static readonly Gen<double[]> Point = Gen.Select(
        Gen.Int[100, 4000], Gen.Int[100, 4000], Gen.Int[50, 950], Gen.Int[-3000, 3000],
        (x, a, u, r) => new[] { x / 1001.7, a / 1002.3, u / 1000.9, r / 1003.1 });

    // Weighted towards the shapes that the rewrites look for.
    private static readonly string[] Shapes =
    [
        "A + B", "A - B", "A * B", "A / B", "A * B", "A / B", "A^B", "A^2", "A^-1", "A^3", "A^0.5",
        "A^-1.3", "-A", "1 - A",
        "1 + A", "exp(A)", "exp(-A)", "log(A)", "log(A)", "log(A * B)", "log(A / B)", "1 - exp(A)",
        "exp(A) - 1", "1 + exp(A)",
        "A / (A + B)", "log(1 - A)", "log(1 + A)", "exp(A - log(B))", "(1 + A)^B", "log1p(A)", "expm1(A)", "pnorm(A)",
        "pgamma(A, B)", "qnorm(A)", "erf(A)", "erfc(A)", "lgamma(A)", "gamma(A)", "sin(A)", "cos(A)", "tan(A)",
        "atan(A)", "sinh(A)", "cosh(A)", "tanh(A)", "abs(A)", "min(A, B)", "max(A, B)", "log10(A)", "sqrt(A)",
    ];

    public static Gen<string> Text(int depth) => depth == 0
        ? OneOf("x", "x", "x", "a", "a", "u", "r", "1", "2", "0.5")
        : Gen.Select(OneOf(Shapes), Either(depth - 1), Either(depth - 1), Fill);

    public static Gen<string> OneOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    public static string Fill(string shape, string a, string b) => shape.Replace("A", $"({a})").Replace("B", $"({b})");

    /// <summary>The same cases in every run.</summary>
    public static IEnumerable<T> Draw<T>(Gen<T> generator, int count)
    {
        var random = new PCG(1, 2024);
        return Enumerable.Range(0, count).Select(i => generator.Generate(random, null, out _));
    }

    public static Expr Graph(string text) => Formula.Parse(text)
        .ToExpr(VariableNames.Zip(Variables).ToDictionary(pair => pair.First, pair => (Expr)pair.Second));

    public static Kernel At(this Kernel kernel, double[] point)
    {
        kernel.Set([.. point.Select(value => (Lanes)value)]);
        kernel.Run();
        return kernel;
    }

    /// <summary>
    /// The plain value and a bound on its rounding error; null where it is undefined or has lost its digits.
    /// </summary>
    public static (double Value, double Error)? Plain(string text, double[] point) =>
        Plain(Formula.Parse(text).Syntax, VariableNames.Zip(point).ToDictionary()) is { Error: < 1e-7 } result
            ? result
            : null;

    private static Gen<string> Either(int depth) => Gen.Frequency((1, Text(0)), (3, Text(depth)));

    private static (double Value, double Error) Plain(Syntax syntax, Dictionary<string, double> scope)
    {
        if (syntax is not Syntax.Application call)
        {
            return (Formula.Evaluate(syntax, scope), 0);
        }

        var function = FunctionCatalog.Find(call).Plain;
        var arguments = FunctionCatalog.Find(call).Signature.Match(call)
            .Select(argument => Plain(argument, scope)).ToArray();
        var value = function([.. arguments.Select(argument => argument.Value)]);
        if (call.Function == "pgamma" && arguments[0].Value < 0)
        {
            // It is 0 there, but its logarithm has no derivatives.
            return (value, double.NaN);
        }

        var error = 1e-14 * (1 + Math.Abs(value));
        for (var i = 0; i < arguments.Length; i++)
        {
            double Moved(int sign) =>
                function([.. arguments.Select((a, k) => a.Value + (k == i ? sign * a.Error : 0))]);
            error += arguments[i].Error < 1e-7
                ? Math.Max(Math.Abs(Moved(1) - value), Math.Abs(Moved(-1) - value))
                : double.NaN;
        }

        // A negative base is meaningful only under a whole number as typed; a^b with any other b means exp(b ln a).
        var outsideDomain = call is { Function: "^" } && arguments[0].Value <= 0 && HasNames(call.Arguments[1]);
        return (value, outsideDomain ? double.NaN : error);
    }

    private static bool HasNames(Syntax syntax) =>
        syntax is Syntax.Name || (syntax is Syntax.Application call && call.Arguments.Any(HasNames));
}
