using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>Σ (u − (2i − 1)/2n)² over the timed failures (Macdonald, 1971).</summary>
internal sealed class CramerVonMisesDistance(Model model) : Distance(model)
{
    // The statistic's mean at the true θ is a sixth.
    private const double Scale = 6;

    protected override Censorship Censorship => Censorship.KnownRanks;

    public override IObjective ForWeightedRows() => new CramerVonMisesDistance(Model);

    protected override Lanes Score(Ranking ranking, SampleTable failures) => ScoreByMidsteps(ranking, failures);

    protected override Expr Term(Law law, Expr time, Func<int, Expr> score) =>
        Scale * Expr.Pow(Cdf(law, time) - score(0), 2);
}
