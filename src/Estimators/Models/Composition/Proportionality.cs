using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>Finds out whether one law's tail is a power of another's, which gives many closed forms.</summary>
internal static class Proportionality
{
    /// <summary>ln ρ if S_a = S_b^ρ, else null.</summary>
    public static Expr? OfHazards(Law a, Law b) => LogPower(a, b, law => law.LogSurvival);

    /// <summary>ln ρ if F_a = F_b^ρ, else null.</summary>
    public static Expr? OfReversedHazards(Law a, Law b) => LogPower(a, b, law => law.LogCdf);

    private static Expr? LogPower(Law a, Law b, Func<Law, Expr> logTail)
    {
        if (!a.Lower.Equals(b.Lower) || !a.Upper.Equals(b.Upper))
        {
            return null;
        }

        Expr logRatio = Expr.Log(-logTail(a)) - Expr.Log(-logTail(b));
        return logRatio.Derivative(a.Time) is Constant { Value: 0 }
            ? logRatio.Substitute(a.Time, a.SupportCoordinate().Express(0, a.Lower, a.Upper).Value)
            : null;
    }
}
