using SimFarm.Estimators.Formulas;
using static SimFarm.Estimators.Formulas.Expr;
using static SimFarm.Estimators.Priors.PriorLaw;

namespace SimFarm.Estimators.Priors;

/// <summary>The usual arguments of each distribution that has a given mean and variance.</summary>
internal static class MomentForms
{
    public static Expr[] Gamma(Expr mean, Expr variance) => [Positive(mean, "mean") * mean / variance, mean / variance];

    public static Expr[] InverseGamma(Expr mean, Expr variance) =>
        [2 + (Positive(mean, "mean") * mean / variance), mean * (1 + (mean * mean / variance))];

    public static Expr[] Uniform(Expr mean, Expr variance) =>
        [mean - Pow(3 * variance, 0.5), mean + Pow(3 * variance, 0.5)];

    public static Expr[] Normal(Expr mean, Expr variance) => [mean, Pow(variance, 0.5)];

    public static Expr[] Lognormal(Expr mean, Expr variance)
    {
        Expr spread = Log(1 + (variance / (Positive(mean, "mean") * mean)));
        return [Log(mean) - (0.5 * spread), Pow(spread, 0.5)];
    }

    public static Expr[] Beta(Expr mean, Expr variance) =>
        (mean * (1 - mean) / variance) - 1 is { Bounds: { IsPositive: true, Upper: > 0 } } total
            ? [mean * total, (1 - mean) * total]
            : throw new DefinitionException(
                "a beta prior needs a mean between 0 and 1, and a variance below mean·(1 − mean).");
}
