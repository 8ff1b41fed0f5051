using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// Σ (u − p)², where p is the mean of U = F(X) at that failure, or the same with each term over the variance of U
/// (Swain, Venkatraman and Wilson, 1988). It is scaled to a mean of 1 at the true θ.
/// </summary>
internal sealed class SquaresDistance(Model model, bool isWeighted) : Distance(model)
{
    protected override Censorship Censorship => Censorship.Withdrawals;

    protected override int Scores => 2;

    public override IObjective ForWeightedRows() => new SquaresDistance(Model, isWeighted);

    protected override Lanes Score(Ranking ranking, SampleTable failures)
    {
        Span<Lanes> positions = failures.Covariate(0).Span, weights = failures.Covariate(1).Span;
        Lanes mean = 0;
        for (int row = 0; row < failures.Rows; row++)
        {
            ranking.Advance(row);
            (positions[row], weights[row]) = (ranking.Position, isWeighted ? 1 / ranking.Variance : 1);
            mean += Lanes.Select(failures.Holds(row), weights[row] * ranking.Variance, 0);
        }

        return mean;
    }

    protected override Expr Term(Law law, Expr time, Func<int, Expr> score) =>
        score(1) * Expr.Pow(Cdf(law, time) - score(0), 2);
}
