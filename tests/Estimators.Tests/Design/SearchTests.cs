using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Censoring.Schemes;
using SimFarm.Estimators.Design;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Tests.Censoring;
using static SimFarm.Estimators.Tests.Design.Problems;

namespace SimFarm.Estimators.Tests.Design;

public class SearchTests
{
    private static readonly Formula Duration = Formula.Parse("duration");

    [Theory]
    [InlineData(9, 4, 56)]
    [InlineData(9, 1, 1)]
    [InlineData(9, 9, 1)]
    public void Progressive_ListsEveryPlanOnce(int n, int m, int count)
    {
        CandidatePlan[] plans = [.. RankableScheme.Progressive.Plans(n, m)];
        Assert.Equal(
            (count, count, count),
            (plans.Length, plans.Distinct().Count(), (int)RankableScheme.Progressive.Count(n, m)));
        Assert.All(plans, plan => Assert.True((plan.Units, plan.Observed) == (n, m) && plan.Removals.Min() >= 0));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(2)]
    [InlineData(1e9)]
    public void Duration_IsTheMedianOfTheLastRecordedFailure(double scale) => Assert.All(
        (At("exponential", [scale], RankableScheme.Doubly, 20, 12) with { Cost = Duration }).Rank().Plans,
        plan => AssertClose(
            -scale * Math.Log(1 - Beta.InvCDF(plan.Plan.Last, 21 - plan.Plan.Last, 0.5)), plan.Duration, 1e-5));

    /// <summary>
    /// The first of n exponential lives, with an inverse-gamma(a, b) scale, outlasts t with probability (1 + nt/b)⁻ᵃ.
    /// </summary>
    [Fact]
    public void Duration_UnderAPriorIsThePredictiveMedian() => AssertClose(
        5 * (Math.Cbrt(2) - 1) / 10,
        (Over("exponential", "inverse-gamma(3, 5)", RankableScheme.TypeTwo, 10, 1) with { Cost = Duration })
            .Rank().Best.Duration,
        1e-3);

    [Fact]
    public void Duration_OfAProgressivePlanSplitsItsSimulatedStopsInHalf()
    {
        const int Replications = 1 << 16;
        int[] removals = [3, 0, 2, 0, 1];
        DesignProblem problem = At("weibull", [2, 1], RankableScheme.Progressive, 11, 5) with { Cost = Duration };
        double median = new Assessor(problem, problem.Beliefs[0])
            .Assess(CandidatePlan.Progressive(removals)).Duration.Value;

        (Plan plan, var random, var samples, Lanes earlier) =
            (PlainPlans.Progressive(removals), new RandomLanes(), new SampleLanes(), 0);
        for (int first = 0; first < Replications; first += Lanes.Count)
        {
            random.Rekey(StreamKey.Of("stops"), first);
            plan.Draw(new WeibullLaw(1), random, samples);
            earlier += Lanes.Select(samples.Exact.Time[4] < median, 1, 0);
        }

        Assert.Equal(0.5, Lanes.Doubles(ref earlier).ToArray().Sum() / Replications, 4 * 0.5 / Math.Sqrt(Replications));
    }

    [Fact]
    public void Budget_KeepsExactlyTheAffordablePlans()
    {
        DesignProblem problem = At("weibull", [2, 1], RankableScheme.TypeTwo, 1, 1) with
        {
            Sizes = [(4, 1), (4, 2), (4, 3), (5, 1), (5, 2), (5, 3)],
            Cost = Formula.Parse("0.1 * n + 0.1 * observed"),
            Budget = 0.6,
        };
        Assert.Equal(
            [(4, 1), (4, 2), (5, 1)],
            problem.Rank().Plans.Select(plan => (plan.Plan.Units, plan.Plan.Observed)).Order());
    }

    /// <param name="share">The share of all plans that the budget allows.</param>
    [Theory]
    [InlineData("weibull", 1)]
    [InlineData("lognormal", 1)]
    [InlineData("iee", 1)]
    [InlineData("weibull", 0.3)]
    [InlineData("weibull", 0.7)]
    [InlineData("lognormal", 0.5)]
    [InlineData("lomax", 0.5)]
    [InlineData("gamma", 0.1)]
    public void Search_ComesCloseToTheBestOfAllPlans(string family, double share)
    {
        DesignProblem problem = At(family, [1.5, 2], RankableScheme.Progressive, 20, 6) with { Cost = Duration };
        PlanRanking all = problem.Rank();
        double?[] costs = [.. all.Plans.Select(plan => plan.Cost).Order()];
        problem = problem with { Budget = costs[(int)(share * (costs.Length - 1))] };
        double? Best(IEnumerable<Assessment> plans) =>
            plans.Where(plan => problem.Affords(plan.Cost)).Min(plan => plan.Value);

        var tried = new Assessor(problem, problem.Beliefs[0]).SearchRemovals(20, 6);
        Assert.True(all.IsExhaustive && tried.Count < all.Plans.Count / 5);
        AssertClose(Best(all.Plans).Value, Best(tried), share == 1 ? 0 : 0.005);
    }

    [Fact]
    public void Ranking_SaysWhenItSearched()
    {
        PlanRanking ranking = At("weibull", [1.5, 2], RankableScheme.Progressive, 50, 20).Rank();
        Assert.False(ranking.IsExhaustive);
        Assert.Equal(PlanRanking.KeptFromSearch, ranking.Plans.Count);
    }
}
