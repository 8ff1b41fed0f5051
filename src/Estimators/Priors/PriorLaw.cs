using SimFarm.Estimators.Formulas;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// A distribution whose arguments are expressions. Unlike a kernel, its density keeps every factor that they enter.
/// </summary>
internal sealed record PriorLaw(Bounds Support, Func<Expr, Expr> LogDensity)
{
    /// <summary>The logarithm of the upper tail at a value, or else of the lower. Null if it cannot be cut.</summary>
    private Func<Expr, bool, Expr>? LogTail { get; init; }

    public static PriorLaw Gamma(Expr shape, Expr rate) => new(
        Bounds.Positive,
        v => (Positive(shape, "shape") * Log(Positive(rate, "rate"))) - Of(Op.LogGamma, shape)
            + ((shape - 1) * Log(v)) - (rate * v))
    {
        LogTail = (v, upper) => Of(upper ? Op.LogGammaUpper : Op.LogGammaLower, shape, rate * v),
    };

    public static PriorLaw InverseGamma(Expr shape, Expr scale) =>
        new(Bounds.Positive, v => Gamma(shape, Positive(scale, "scale")).LogDensity(1 / v) - (2 * Log(v)))
        {
            LogTail = (v, upper) => Gamma(shape, scale).LogTail!(1 / v, !upper),
        };

    public static PriorLaw Normal(Expr mean, Expr sd) =>
        new(Bounds.Real, v => (-0.5 * Pow((v - mean) / Positive(sd, "sd"), 2)) - Log(sd))
        {
            LogTail = (v, upper) => Of(Op.LogNormalCdf, (upper ? mean - v : v - mean) / sd),
        };

    public static PriorLaw Lognormal(Expr mean, Expr sd) =>
        new(Bounds.Positive, v => Normal(mean, sd).LogDensity(Log(v)) - Log(v))
        {
            LogTail = (v, upper) => Normal(mean, sd).LogTail!(Log(v), upper),
        };

    public static PriorLaw Beta(Expr a, Expr b) => new(
        Bounds.Unit,
        v => ((Positive(a, "a") - 1) * Log(v)) + ((Positive(b, "b") - 1) * Log(1 - v))
            + Of(Op.LogGamma, a + b) - Of(Op.LogGamma, a) - Of(Op.LogGamma, b));

    public static Expr Positive(Expr value, string name) => value.Bounds is { IsPositive: true, Upper: > 0 }
        ? value
        : throw new DefinitionException($"a prior's {name} must be above 0"
            + (value is Constant ? "." : ", for all values of what it depends on."));

    /// <summary>The same law cut to a range, and normalised there.</summary>
    public PriorLaw Within(Bounds range)
    {
        (bool cutsBelow, bool cutsAbove) = (range.Lower > Support.Lower, range.Upper < Support.Upper);
        Bounds kept = new(Math.Max(range.Lower, Support.Lower), Math.Min(range.Upper, Support.Upper));
        if (kept.Lower >= kept.Upper || (LogTail is null && kept != Support))
        {
            throw new DefinitionException("this prior cannot be normalised over the parameter's range.");
        }

        Expr logMass = (cutsBelow, cutsAbove) switch
        {
            (false, false) => 0,
            (true, false) => LogTail!(kept.Lower, true),
            (false, true) => LogTail!(kept.Upper, false),
            _ => LogTail!(kept.Upper, false) + Log1MExp(LogTail(kept.Lower, false) - LogTail(kept.Upper, false)),
        };
        return new(kept, v => LogDensity(v) - logMass);
    }
}
