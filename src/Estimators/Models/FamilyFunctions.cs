using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>A law as the functions of a formula: the baseline's G and g, and plomax, dlomax and the like.</summary>
internal static class FamilyFunctions
{
    /// <summary>
    /// For each built-in family that R itself does not have, with the family's parameters in their order.
    /// </summary>
    public static IReadOnlyList<FormulaFunction> All { get; } =
    [
        .. from family in FamilyCatalog.All
           from name in family.Name switch
           {
               "exponential" or "weibull" or "gamma" or "lognormal" => [],
               "log-logistic" => ["llogis"],
               var own => (string[])[own.Replace("-", "", StringComparison.Ordinal)],
           }
           let names = family.Parameters.Select(parameter => parameter.Name).ToArray()
           from function in PointLogs.Functions(
               name, string.Join(", ", names), a => Anywhere(new(name, family, names.Zip(a[1..]).ToDictionary()), a[0]))
           select function,
    ];

    /// <summary>
    /// At a point of the support. The given tail serves where the algebra knows its sign and it is accurate at both
    /// ends. Otherwise the other tail does, which is made from it with that care.
    /// </summary>
    public static PointLogs Inside(Law law, Expr point)
    {
        Expr other = law.IsGivenBySurvival ? law.LogCdf : law.LogSurvival;

        // An estimate may put a moving end on a failure, where the other tail's logarithm has no derivatives.
        bool takesGiven = (law.LogGivenTail.Bounds.IsNegative || law.HasMovingSupport)
            && other.Equals(Expr.Log1MExp(law.LogGivenTail));
        var at = new Substitution(law.Time, point);
        return new(At(takesGiven ? law.LogGivenTail : other), takesGiven == law.IsGivenBySurvival, At(law.LogDensity));

        Expr At(Expr value) => point.Equals(law.Time) ? value : at.Of(value);
    }

    public static PointLogs Anywhere(Law law, Expr point)
    {
        PointLogs logs = Inside(law, point);
        logs = point.Equals(law.Lower) ? logs with { LogTail = 0, IsUpper = true } : logs;
        logs = SupportEnds.IsInfinite(law.Lower) ? logs : logs.Beyond(point - law.Lower);
        return SupportEnds.IsInfinite(law.Upper) ? logs : logs.Before(law.Upper - point);
    }
}
