using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Designs;

namespace SimFarm.Scenarios.Tests.Designs;

/// <summary>
/// With exponential lifetimes of mean 1, the variance of the estimated mean is 1 / (expected failures).
/// </summary>
public class ListedPlanTests
{
    private const string Exponential = "family: exponential\ndesign: {criterion: a-optimal, at: {scale: 1}}\n";
    private const string Weibull = "family: weibull\ndesign: {at: {shape: 1.5, scale: 2}, ";

    /// <summary>
    /// The failures are max(k, min(max(r, N(T1)), N(T2))), and the time on test has their mean (Wald's identity).
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void UnifiedHybrid_HasTheExpectedFailuresOfItsRule(int size)
    {
        ModelPlan plan = Rank(Exponential
            + $"censoring: {{scheme: unified-hybrid, n: 9, k: 3, r: 5, T1: 0.6/{size}, T2: 0.9/{size}, "
            + $"group_size: {size}}}").Best;
        double failures = (
            from early in Enumerable.Range(0, 10)
            from later in Enumerable.Range(0, 10 - early)
            select Binomial.PMF(1 - Math.Exp(-0.6), 9, early) * Binomial.PMF(1 - Math.Exp(-0.3), 9 - early, later)
                * Math.Max(3, Math.Min(Math.Max(5, early), early + later))).Sum();

        // Results are rounded to nine digits.
        Assert.Equal(failures, plan.Failures, 1e-7);
        Assert.Equal(1 / failures, plan.Value.Value, 1e-8);
    }

    /// <summary>A withdraw_until that never comes changes nothing, except that the plan is simulated.</summary>
    [Fact]
    public void Integrals_AgreeWithSimulation_UnderTheWholeRule()
    {
        const string Plan = "{scheme: stopping-rule, n: 12, k: 4, R: [2, 0, 2, 1, 2], T1: 0.7, T2: 0.9";
        ModelRanking ranking = Rank(Exponential + $"censoring: [{Plan}}}, {Plan}, withdraw_until: 99}}]");
        ModelPlan exact = ranking.Plans.Single(plan => !plan.IsSimulated);
        ModelPlan drawn = ranking.Plans.Single(plan => plan.IsSimulated);

        // Four standard errors of 65,536 samples, with standard deviations below 1 and 0.5.
        Assert.Equal(exact.Failures, drawn.Failures, 4.0 / 256);
        Assert.Equal(exact.Duration.Value, drawn.Duration.Value, 2.0 / 256);
    }

    [Fact]
    public void SeveralCriteria_AreEachAsAlone()
    {
        const string Plans =
            "}\ncensoring: [{scheme: type-1, n: 20, T: quantile(0.5)}, {scheme: type-2, n: 20, m: 12}]";
        string[] criteria = ["d-optimal", "quantile(0.1)"];
        ModelRanking both = Rank($"{Weibull}criterion: [{string.Join(", ", criteria)}]{Plans}");
        Assert.Equal([12, 10], both.Plans.Select(plan => plan.Failures));
        Assert.All(criteria, (name, aim) => Assert.Equal(
            Rank($"{Weibull}criterion: {name}{Plans}").Best.Value, both.BestBy(aim).Values[aim]));
    }

    [Fact]
    public void Search_FindsTheBestOfAllRemovals()
    {
        const string Plan = "scheme: generalized-progressive-hybrid, n: 10, m: 4, k: 2, T: 1.5";
        IEnumerable<string> all = RankableScheme.Shares(6, 4).Select(removals => $"[{string.Join(", ", removals)}]");
        ModelRanking listed = Rank($"{Weibull}}}\ncensoring: {{{Plan}, R: [{string.Join(", ", all)}]}}");
        Assert.Equal(84, listed.Plans.Count);
        Assert.Equal(listed.Best.Plan.Key, Rank($"{Weibull}{Plan}}}").Best.Plan.Key);
    }

    /// <summary>Without a time, progressive-hybrid is progressive, whose plans are ranked by other integrals.</summary>
    [Fact]
    public void LocalSearch_AgreesWithThatOfProgressivePlans()
    {
        ModelRanking ranking = Rank($"{Weibull}scheme: progressive-hybrid, n: 24, observed: 6, T: 1000}}");
        DesignProblem problem = ((DesignFile)DesignReader.Parse(
            $"{Weibull}scheme: progressive, n: 24, observed: 6, cost: n}}", "plan.yaml")).Problem;
        double best = new Assessor(problem, problem.Beliefs[0]).SearchRemovals(24, 6).Min(plan => plan.Value).Value;
        Assert.False(ranking.IsExhaustive);

        // Both integrals are good to eight digits.
        Assert.Equal(best, ranking.Best.Value.Value, 1e-7 * best);
    }

    [Theory]
    [InlineData("n: 20}\ncensoring: {n: 20}", "has no key 'n'")]
    [InlineData("scheme: progressive-hybrid, n: 20, T: 1}", "'m' to have them searched")]
    [InlineData("}\ncensoring: [{n: 9}, {scheme: unified-hybrid, n: 9, k: 6, r: 5, T1: 1, T2: 2}]", "k = 6 is more")]
    [InlineData("cost: time}\ncensoring: [{scheme: type-1, n: 9, T: 1}, {n: 9}]", "unknown name 'time'")]
    public void Fault_NamesItsCause(string rest, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Rank(Weibull + rest)).Message);

    private static ModelRanking Rank(string text)
    {
        ModelDesign design = ((ModelDesignFile)DesignReader.Parse(text, "plan.yaml")).Problem;
        return ModelRanking.Of(design, design.Beliefs[0]);
    }
}
