using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Models;

/// <summary>The formulas of a law that is made from a baseline's logarithms.</summary>
/// <param name="TimeAtHazard">Null unless it is accurate in both tails.</param>
internal sealed record GeneratedLaw(LawLogs Plain, bool IsGivenBySurvival, Func<LawLogs> Safe, Expr? TimeAtHazard)
{
    /// <summary>Null where the family's formula needs more than G, and is read like any other.</summary>
    /// <param name="law">Has its family, arguments, support and variables.</param>
    public static GeneratedLaw? Of(Law law, Law baseline) => law.Family.Generator?.Kind switch
    {
        GeneratorKind.OfTime => Inverse(law, baseline),
        GeneratorKind.OfSupport => Truncated(law, baseline),
        _ => ChanceMap.AppliesTo(law.Family) ? new ChanceMap(law, baseline).Generate() : null,
    };

    private static GeneratedLaw Inverse(Law law, Law baseline)
    {
        return new(
            Mirrored(baseline.Plain), !baseline.IsGivenBySurvival, () => Mirrored(baseline.Safe),
            baseline.TimeAt(-Log1MExp(-law.Hazard)) is { } time ? 1 / time : null);

        LawLogs Mirrored(LawLogs logs)
        {
            var at = new Substitution(baseline.Time, 1 / law.Time);
            return new(at.Of(logs.LogDensity) - (2 * Log(law.Time)), at.Of(logs.LogCdf), at.Of(logs.LogSurvival));
        }
    }

    /// <summary>In differences of logarithms, which keep their digits however far out in a tail the ends lie.</summary>
    private static GeneratedLaw Truncated(Law law, Law baseline)
    {
        bool cutsBelow = !law.Lower.Equals(baseline.Lower), cutsAbove = !law.Upper.Equals(baseline.Upper);
        Expr start = cutsBelow ? At(baseline.LogSurvival, law.Lower) : 0;
        Expr logRest = cutsAbove ? At(baseline.LogSurvival, law.Upper) - start : double.NegativeInfinity;
        Expr share = 1 - Exp(logRest), left = Exp(-law.Hazard);
        Expr gained = cutsAbove ? Log(1 + ((1 - left) * share / (Exp(logRest) + (left * share)))) : law.Hazard;
        return new(
            Cut(baseline.Plain), !cutsAbove,
            () => Cut(new(
                baseline.Safe.LogDensity,
                -TailSize.Of(baseline.Safe.LogSurvival, baseline.Safe.LogCdf).Value,
                -TailSize.Of(baseline.Safe.LogCdf, baseline.Safe.LogSurvival).Value)),
            baseline.TimeAt(gained - start));

        Expr At(Expr value, Expr time) => value.Substitute(baseline.Time, time);

        LawLogs Cut(LawLogs logs)
        {
            Expr before = cutsBelow ? At(logs.LogSurvival, law.Lower) : 0;
            Expr logMass = cutsAbove ? UpTo(law.Upper) : 0,
                logDensity = At(logs.LogDensity, law.Time) - before - logMass;
            Expr logCdf = UpTo(law.Time) - logMass;
            return new(logDensity, cutsAbove ? Log1MExp(logCdf) : At(logs.LogSurvival, law.Time) - before, logCdf);

            Expr UpTo(Expr time) => cutsBelow ? Log1MExp(At(logs.LogSurvival, time) - before) : At(logs.LogCdf, time);
        }
    }
}
