using SimFarm.Estimators.Formulas;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Models;

/// <summary>Independent latent lifetimes, of which the first ends the unit's.</summary>
internal static class CompetingRisks
{
    /// <summary>S = Π S_j and f = S·Σ h_j.</summary>
    public static Law FirstOf(string name, IReadOnlyList<Law> causes)
    {
        Expr lower = causes.Select(cause => cause.Lower).Aggregate(SupportEnds.Earlier);
        Expr upper = causes.Select(cause => cause.Upper).Aggregate(SupportEnds.Earlier);
        Expr?[] logRatios = [.. causes.Select(cause => Proportionality.OfHazards(cause, causes[0]))];
        return new(name, causes, lower, upper, inputs =>
        {
            (Expr time, Expr hazard, Func<Law, LawLogs> logsOf) = inputs;
            Expr logSurvival =
                Sum.Of(causes.Select(cause => new Term(1, Begun(cause, logsOf(cause).LogSurvival, time, lower, 0))));
            if (Array.TrueForAll(logRatios, ratio => ratio is not null))
            {
                Expr logTotal = logRatios.Aggregate((a, b) => LogOfSum(a!, b!))!;
                return new(
                    logSurvival,
                    logSurvival + logTotal + inputs.LogHazardRateOf(causes[0]),
                    causes[0].TimeAtHazard?.Substitute(causes[0].Hazard, hazard * Exp(-logTotal)));
            }

            Expr logRate = causes.All(cause => cause.Lower.Equals(lower))
                ? causes.Select(inputs.LogHazardRateOf).Aggregate(LogOfSum)
                : Log(causes.Select(cause => Begun(cause, Exp(inputs.LogHazardRateOf(cause)), time, lower, 0))
                    .Aggregate((a, b) => a + b));
            return new(logSurvival, logSurvival + logRate, null);
        })
        {
            Key = $"first({string.Join(',', causes.Select(cause => cause.Key))})",
        };
    }

    /// <summary>
    /// What a failure by one cause stands under: the density f_j·Π S_k of the others, beside the unit's survival. It
    /// serves the likelihood only.
    /// </summary>
    public static Law FailingBy(Law cause, IReadOnlyList<Law> causes, Law unit) =>
        new(cause.Name, [cause], cause.Lower, unit.Upper, inputs => new(
            inputs.LogsOf(unit).LogSurvival,
            causes.Where(other => other != cause).Aggregate(
                inputs.LogsOf(cause).LogDensity,
                (all, other) => all + Begun(other, inputs.LogsOf(other).LogSurvival, inputs.Time, cause.Lower, 0)),
            unit.TimeAtHazard))
        {
            Key = cause.Key,
        };

    private static Expr LogOfSum(Expr a, Expr b) => a + Of(Op.Softplus, b - a);

    /// <summary>A cause whose support starts later than <paramref name="lower"/> has no effect until then.</summary>
    private static Expr Begun(Law cause, Expr value, Expr time, Expr lower, Expr before) =>
        cause.Lower.Equals(lower) || cause.Lower is Constant { Value: double.NegativeInfinity } ? value
        : cause.IsGivenBySurvival ? IfNegative(time - cause.Lower, before, value)
        : IfNegative(cause.Lower - time, value, before);
}
