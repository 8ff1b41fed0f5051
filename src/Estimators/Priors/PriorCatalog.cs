using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Priors;

/// <summary>One factor of a prior, with its arguments filled in.</summary>
internal sealed record PriorFactor(Bounds Support, Func<Expr, Expr> LogKernel)
{
    /// <summary>Null unless the factor is a distribution in its own right, with both moments in closed form.</summary>
    public (double Mean, double Variance)? Moments { get; init; }
}

internal sealed record PriorKind(string Name, string[] Arguments, string Description, Func<double[], PriorFactor> Create)
{
    public string Usage => Call.Usage(Name, Arguments);
}

internal static class PriorCatalog
{
    public static IReadOnlyList<PriorKind> All { get; } =
    [
        new("gamma", ["shape", "rate"], "θ^(shape−1)·exp(−rate·θ)", a => Gamma(a[0], NotNegative(a[1], "rate"))),
        new("inverse-gamma", ["shape", "scale"], "θ^(−shape−1)·exp(−scale/θ)",
            a => InverseGamma(a[0], NotNegative(a[1], "scale"))),
        new("power", ["k"], "θ^k; power(-1) is the usual non-informative prior of a scale", a => Gamma(a[0] + 1, 0)),
        new("flat", [], "constant", _ => new(Bounds.Real, _ => 0)),
        new("uniform", ["a", "b"], "constant between a and b", a => Uniform(a[0], a[1])),
        new("normal", ["mean", "sd"], "exp(−(θ − mean)²/(2·sd²))", a => Normal(a[0], Positive(a[1], "sd"))),
        new("lognormal", ["meanlog", "sdlog"], "ln θ is normal", a => Lognormal(a[0], Positive(a[1], "sdlog"))),
        new("beta", ["a", "b"], "θ^(a−1)·(1 − θ)^(b−1) between 0 and 1", a => Beta(a[0], a[1])),
        new("chi-square", ["df"], "gamma(df/2, 1/2)", a => Gamma(a[0] / 2, 0.5)),
    ];

    /// <summary>Other ways to write the arguments, which are chosen by naming one of them.</summary>
    public static IReadOnlyList<PriorKind> Variants { get; } =
    [
        new("gamma", ["shape", "scale"], "", a => Gamma(a[0], 1 / Positive(a[1], "scale"))),
        new("uniform", ["min", "max"], "", a => Uniform(a[0], a[1])),
        new("beta", ["shape1", "shape2"], "", a => Beta(a[0], a[1])),
    ];

    private static PriorFactor Gamma(double shape, double rate) => new(Bounds.Positive, v => ((shape - 1) * Log(v)) - (rate * v))
    {
        Moments = shape > 0 && rate > 0 ? (shape / rate, shape / rate / rate) : null,
    };

    private static PriorFactor InverseGamma(double a, double scale) => new(
        Bounds.Positive, v => (-(a + 1) * Log(v)) - (scale / v))
    {
        Moments = a > 2 && scale > 0 ? (scale / (a - 1), Portable.Pow(scale / (a - 1), 2) / (a - 2)) : null,
    };

    private static PriorFactor Uniform(double a, double b) => a < b
        ? new(new(a, b), _ => 0) { Moments = ((a + b) / 2, (b - a) * (b - a) / 12) }
        : throw new DefinitionException("the first end of a uniform prior must be below the second.");

    private static PriorFactor Normal(double mean, double sd) =>
        new(Bounds.Real, v => -0.5 * Pow((v - mean) / sd, 2)) { Moments = (mean, sd * sd) };

    private static PriorFactor Lognormal(double mean, double sd) =>
        new(Bounds.Positive, v => (-0.5 * Pow((Log(v) - mean) / sd, 2)) - Log(v))
        {
            Moments = (Portable.Exp(mean + (sd * sd / 2)), 2 * Portable.Sinh(sd * sd / 2) * Portable.Exp((2 * mean) + (1.5 * sd * sd))),
        };

    private static PriorFactor Beta(double a, double b) => new(Bounds.Unit, v => ((a - 1) * Log(v)) + ((b - 1) * Log(1 - v)))
    {
        Moments = a > 0 && b > 0 ? (a / (a + b), a * b / ((a + b) * (a + b) * (a + b + 1))) : null,
    };

    private static double Positive(double value, string name) =>
        value > 0 ? value : throw new DefinitionException($"a prior's {name} must be above 0.");

    private static double NotNegative(double value, string name) =>
        value >= 0 ? value : throw new DefinitionException($"a prior's {name} cannot be negative.");
}
