using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>The tails in which a distance weighs a misfit more.</summary>
internal enum StressedTails
{
    Both,
    Right,
    Left,
}

/// <summary>
/// The statistic of Anderson and Darling (1952) less its constant, or one of its one-sided forms (Luceño, 2006). The
/// sums over reversed ranks are reordered, so that each term holds one failure.
/// </summary>
internal sealed class AndersonDarlingDistance(Model model, StressedTails tails) : Distance(model)
{
    public override bool MayIgnoreFailures => tails != StressedTails.Both;

    protected override Censorship Censorship => Censorship.None;

    protected override string Key => $"{base.Key} {tails}";

    /// <summary>In a stressed tail, a failure outside the support is infinitely far.</summary>
    public override bool LeavesRoomAt(SupportEnd end) =>
        tails != (end.IsLower ? StressedTails.Right : StressedTails.Left);

    public override IObjective ForWeightedRows() => new AndersonDarlingDistance(Model, tails);

    protected override Lanes Score(Ranking ranking, SampleTable failures) => ScoreByMidsteps(ranking, failures);

    /// <summary>A one-sided form takes F from the logarithm that it has already, and leaves a constant out.</summary>
    protected override Expr Term(Law law, Expr time, Func<int, Expr> score)
    {
        Expr logCdf = LogCdf(law, time), logSurvival = LogSurvival(law, time);
        Expr left = score(0) * logCdf, right = (1 - score(0)) * logSurvival;
        return -2 * tails switch
        {
            StressedTails.Both => left + right,
            StressedTails.Right => right - Expr.Exp(logSurvival),
            _ => left - Expr.Exp(logCdf),
        };
    }
}
