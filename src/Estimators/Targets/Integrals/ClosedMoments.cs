using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Targets;

/// <summary>
/// The moments and entropies of some built-in families. They only save time, which a sampler spends on every draw.
/// </summary>
/// <param name="LogMoment">ln E[X^power].</param>
/// <param name="Conditions">The moment exists where all are positive.</param>
internal sealed record ClosedMoments(string LogMoment, params string[] Conditions)
{
    private const string Euler = "0.5772156649015329";

    private static readonly Dictionary<string, ClosedMoments> ByFamily = new()
    {
        ["exponential"] = new("power * log(scale) + lgamma(1 + power)", "1 + power") { Entropy = "1 + log(scale)" },
        ["rayleigh"] = new("power * log(sqrt(2) * scale) + lgamma(1 + power / 2)", "2 + power")
        {
            Entropy = $"1 + log(scale / sqrt(2)) + {Euler} / 2",
        },
        ["weibull"] = new("power * log(scale) + lgamma(1 + power / shape)", "shape + power")
        {
            Entropy = $"1 + log(scale / shape) + {Euler} * (1 - 1 / shape)",
        },
        ["inverse-weibull"] = new("power * log(scale) + lgamma(1 - power / shape)", "shape - power")
        {
            Entropy = $"1 + log(scale / shape) + {Euler} * (1 + 1 / shape)",
        },
        ["gamma"] = new("lgamma(shape + power) - lgamma(shape) - power * log(rate)", "shape + power")
        {
            Variance = "shape / rate^2",
        },
        ["lognormal"] = new("power * meanlog + (power * sdlog)^2 / 2")
        {
            Entropy = "meanlog + log(sdlog) + log(2 * pi * e) / 2",
        },
        ["log-logistic"] = new(
            "power * log(scale) + lgamma(1 + power / shape) + lgamma(1 - power / shape)",
            "shape + power",
            "shape - power")
        {
            Entropy = "2 + log(scale / shape)",
        },
        ["lomax"] = new(
            "power * log(scale) + lgamma(1 + power) + lgamma(shape - power) - lgamma(shape)",
            "1 + power",
            "shape - power")
        {
            Entropy = "1 + 1 / shape + log(scale / shape)",
        },
        ["pareto"] = new("power * log(scale) - log1p(-power / shape)", "shape - power")
        {
            Entropy = "1 + 1 / shape + log(scale / shape)",
        },
        ["power"] = new("power * log(sigma) - log1p(power / alpha)", "alpha + power")
        {
            Entropy = "1 - 1 / alpha + log(sigma / alpha)",
        },
    };

    private string? Entropy { get; init; }

    /// <summary>Where a difference of the logarithms would lose digits.</summary>
    private string? Variance { get; init; }

    /// <summary>Null unless the law is one of these families as it stands.</summary>
    public static ClosedMoments? Of(Model model, Law law) =>
        model.FamilyLaws.Contains(law) && FamilyCatalog.All.Contains(law.Family)
            ? ByFamily.GetValueOrDefault(law.Family.Name)
            : null;

    public Expr LogMomentOf(Law law, double power, List<Expr> conditions)
    {
        conditions.AddRange(Conditions.Select(condition => Read(condition, law, power)));
        return Read(LogMoment, law, power);
    }

    public Expr VarianceOf(Law law, List<Expr> conditions)
    {
        Expr logSquare = 2 * LogMomentOf(law, 1, conditions);
        return Variance is not null
            ? Read(Variance, law)
            : Expr.Exp(logSquare) * Expr.Of(Op.ExpM1, LogMomentOf(law, 2, conditions) - logSquare);
    }

    public Expr? EntropyOf(Law law) => Entropy is null ? null : Read(Entropy, law);

    private static Expr Read(string formula, Law law, double power = 0) =>
        Formula.Parse(formula).ToExpr(new Dictionary<string, Expr>(law.Arguments) { ["power"] = power });
}
