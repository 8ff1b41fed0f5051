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

internal sealed record PriorKind(string Name, string[] Arguments, Func<double[], PriorFactor> Create)
    : CatalogEntry(Name)
{
    /// <summary>Other ways to write the arguments, of which one is chosen by naming them.</summary>
    public IReadOnlyList<PriorKind> Variants { get; init; } = [];

    /// <summary>
    /// The distribution, from arguments that vary. Null if it has no density or its range would move.
    /// </summary>
    public Func<Expr[], PriorLaw>? Law { get; init; }

    public string Usage => Call.Usage(Name, Arguments);

    /// <summary>Adds the variants that take a mean, with a variance or a standard deviation.</summary>
    public PriorKind ByMoments(Func<Expr, Expr, Expr[]> toUsual)
    {
        PriorKind[] both = [Variant("variance", variance => variance), Variant("sd", sd => sd * sd)];
        return this with { Variants = [.. Variants, .. both.Where(one => !one.Arguments.SequenceEqual(Arguments))] };

        PriorKind Variant(string spread, Func<Expr, Expr> toVariance)
        {
            return new(Name, ["mean", spread], a => Create([.. Usual([a[0], a[1]]).Select(NumberOf)]))
            {
                Law = Law is null ? null : a => Law(Usual(a)),
            };

            Expr[] Usual(Expr[] a) => toUsual(a[0], toVariance(PriorLaw.Positive(a[1], spread)));
        }

        static double NumberOf(Expr argument) => argument is Constant { Value: var value } && double.IsFinite(value)
            ? value
            : throw new DefinitionException("this mean and spread give the prior an argument that is not finite.");
    }
}

internal static class PriorCatalog
{
    public const string JeffreysRemark =
        "where jeffreys is one density of all the parameters, from the expected information of a complete sample";

    /// <summary>As one parameter's kernel it is flat. The prior as a whole gets the factor, once.</summary>
    public static PriorKind Jeffreys { get; } = new("jeffreys", [], _ => new(Bounds.Real, _ => 0))
    {
        Description = "√det I(θ) of all the free parameters, with I the expected information of a complete sample",
    };

    public static IReadOnlyList<PriorKind> All { get; } =
    [
        new PriorKind("gamma", ["shape", "rate"], a => Gamma(a[0], NotNegative(a[1], "rate")))
        {
            Description = "θ^(shape−1)·exp(−rate·θ)",
            Law = a => PriorLaw.Gamma(a[0], a[1]),
            Variants =
            [
                new("gamma", ["shape", "scale"], a => Gamma(a[0], 1 / Positive(a[1], "scale")))
                {
                    Law = a => PriorLaw.Gamma(a[0], 1 / PriorLaw.Positive(a[1], "scale")),
                },
            ],
        }.ByMoments(MomentForms.Gamma),
        new PriorKind("inverse-gamma", ["shape", "scale"], a => InverseGamma(a[0], NotNegative(a[1], "scale")))
        {
            Description = "θ^(−shape−1)·exp(−scale/θ)",
            Law = a => PriorLaw.InverseGamma(a[0], a[1]),
        }.ByMoments(MomentForms.InverseGamma),
        new("power", ["k"], a => Gamma(a[0] + 1, 0))
        {
            Description = "θ^k; power(-1) is the usual non-informative prior of a scale",
        },
        new("flat", [], _ => new(Bounds.Real, _ => 0)) { Description = "constant" },
        new PriorKind("uniform", ["a", "b"], a => Uniform(a[0], a[1]))
        {
            Description = "constant between a and b",
            Variants = [new("uniform", ["min", "max"], a => Uniform(a[0], a[1]))],
        }.ByMoments(MomentForms.Uniform),
        new PriorKind("normal", ["mean", "sd"], a => Normal(a[0], Positive(a[1], "sd")))
        {
            Description = "exp(−(θ − mean)²/(2·sd²))",
            Law = a => PriorLaw.Normal(a[0], a[1]),
        }.ByMoments(MomentForms.Normal),
        new PriorKind("lognormal", ["meanlog", "sdlog"], a => Lognormal(a[0], Positive(a[1], "sdlog")))
        {
            Description = "ln θ is normal",
            Law = a => PriorLaw.Lognormal(a[0], a[1]),
        }.ByMoments(MomentForms.Lognormal),
        new PriorKind("beta", ["a", "b"], a => Beta(a[0], a[1]))
        {
            Description = "θ^(a−1)·(1 − θ)^(b−1) between 0 and 1",
            Law = a => PriorLaw.Beta(a[0], a[1]),
            Variants =
                [new("beta", ["shape1", "shape2"], a => Beta(a[0], a[1])) { Law = a => PriorLaw.Beta(a[0], a[1]) }],
        }.ByMoments(MomentForms.Beta),
        new("chi-square", ["df"], a => Gamma(a[0] / 2, 0.5))
        {
            Aliases = ["chi-squared"],
            Description = "gamma(df/2, 1/2)",
            Law = a => PriorLaw.Gamma(a[0] / 2, 0.5),
        },
        Jeffreys,
    ];

    private static PriorFactor Gamma(double shape, double rate) =>
        new(Bounds.Positive, v => ((shape - 1) * Log(v)) - (rate * v))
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
            Moments = (
                Portable.Exp(mean + (sd * sd / 2)),
                2 * Portable.Sinh(sd * sd / 2) * Portable.Exp((2 * mean) + (1.5 * sd * sd))),
        };

    private static PriorFactor Beta(double a, double b) =>
        new(Bounds.Unit, v => ((a - 1) * Log(v)) + ((b - 1) * Log(1 - v)))
        {
            Moments = a > 0 && b > 0 ? (a / (a + b), a * b / ((a + b) * (a + b) * (a + b + 1))) : null,
        };

    private static double Positive(double value, string name) =>
        value > 0 ? value : throw new DefinitionException($"a prior's {name} must be above 0.");

    private static double NotNegative(double value, string name) =>
        value >= 0 ? value : throw new DefinitionException($"a prior's {name} cannot be negative.");
}
