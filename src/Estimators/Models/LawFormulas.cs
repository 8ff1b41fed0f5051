using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>What a law that is made from others is written in.</summary>
/// <param name="LogsOf">Gives a part's plain logarithms, or its safe ones.</param>
internal sealed record LawInputs(Expr Time, Expr Hazard, Func<Law, LawLogs> LogsOf)
{
    public Expr LogHazardRateOf(Law part) => LogsOf(part).LogDensity - LogsOf(part).LogSurvival;
}

/// <summary>The formulas of a law that is made from others, in its own time and cumulative hazard.</summary>
internal sealed record LawFormulas(Expr LogSurvival, Expr LogDensity, Expr? TimeAtHazard);
