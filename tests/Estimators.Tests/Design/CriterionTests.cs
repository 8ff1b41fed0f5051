using SimFarm.Estimators.Design;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using static SimFarm.Estimators.Tests.Design.Problems;

namespace SimFarm.Estimators.Tests.Design;

public class CriterionTests
{
    // With a complete sample of n, the variance of a Weibull ln x_p, averaged over p, is this over n·shape².
    private const double WeibullConstant = 2 + (6 / (Math.PI * Math.PI));

    public static TheoryData<string> References =>
        [.. ReferenceFile.Rows("design.csv").Skip(1).Select(row => string.Join(' ', row))];

    /// <summary>The covariance is diag(σ²/n, σ²/2n), and ln x_p = μ + σ·z_p.</summary>
    [Theory]
    [InlineData("log-quantile-variance", 0.6)]
    [InlineData("a-optimal", 0.6)]
    [InlineData("d-optimal", 0.08)]
    public void Lognormal_CompleteSampleMatchesItsClosedForm(string name, double expected)
    {
        Criterion criterion = Criterion.All.Single(known => known.Name == name);
        AssertClose(
            expected, At("lognormal", [-1, 2], RankableScheme.TypeTwo, 10, 10, criterion).Rank().Best.Value, 1e-8);
    }

    [Fact]
    public void Posterior_AddsThePriorsPrecision()
    {
        DesignProblem problem = Over("exponential", "gamma(4, 2)", RankableScheme.TypeTwo, 10, 6, Criterion.AOptimal);
        problem = problem with { IsBayesian = true, Beliefs = [problem.Beliefs[0] with { Theta = [3] }] };
        AssertClose(1 / (1 + (6 / 9.0)), problem.Rank().Best.Value, 1e-8);
    }

    /// <summary>
    /// The variance of the estimated scale is scale²/r, so its average is the prior's second moment over r.
    /// </summary>
    [Theory]
    [InlineData("gamma(3, 2)", 3)]
    [InlineData("gamma(0.5, 1e9)", 0.75e-18)]
    [InlineData("gamma(1e6, 1e6)", 1.000001)]
    [InlineData("inverse-gamma(2.5, 3)", 12)]
    [InlineData("lognormal(0, 2)", 2980.957987)]
    [InlineData("uniform(1, 4)", 7)]
    [InlineData("beta(2, 3)", 0.2)]
    [InlineData("normal(0, 2)", 4)]
    [InlineData("gamma(3, 2) * power(1)", 5)]
    public void Average_IsTheMomentOfThePrior(string prior, double secondMoment) =>
        AssertClose(
            secondMoment / 6,
            Over("exponential", prior, RankableScheme.TypeTwo, 10, 6, Criterion.AOptimal).Rank().Best.Value,
            1e-5);

    [Theory]
    [InlineData(5)]
    [InlineData(2.1)]
    public void Average_ReachesShapesNearZero(double a) => AssertClose(
        WeibullConstant / 10 * 4 / ((a - 1) * (a - 2)),
        Over("weibull", $"gamma({a}, 2); gamma(2, 1)", RankableScheme.TypeTwo, 10, 10).Rank().Best.Value,
        1e-5);

    [Fact]
    public void Average_CoversAParameterOnTheWholeLine() => AssertClose(
        1.5 / 10 * 3,
        Over("lognormal", "normal(50, 20); gamma(3, 2)", RankableScheme.TypeTwo, 10, 10).Rank().Best.Value,
        1e-5);

    [Theory]
    [MemberData(nameof(References))]
    public void Average_MatchesTheIndependentComputation(string row)
    {
        double[] v = ReferenceFile.Numbers(row);
        (int n, int r, int s) = ((int)v[0], (int)v[1], (int)v[2]);
        DesignProblem problem =
            Over("iee", $"gamma({v[3]}, {v[4]}); gamma({v[5]}, {v[6]})", RankableScheme.Doubly, n, s - r + 1);
        AssertClose(
            v[7], (problem with { IsBayesian = true }).Rank().Plans.Single(plan => plan.Plan.First == r).Value, 1e-5);
    }

    /// <summary>
    /// 1/X turns one family into the other and reverses the ranks, so the left and right tails check each other.
    /// </summary>
    [Theory]
    [InlineData("exponentiated-exponential", "iee")]
    [InlineData("weibull", "inverse-weibull")]
    public void Average_IsTheSameForAFamilyAndItsMirror(string family, string mirror)
    {
        IEnumerable<Assessment> Plans(string name) =>
            Over(name, "gamma(3, 2); gamma(4, 2)", RankableScheme.Doubly, 12, 6).Rank().Plans;

        var pairs = Plans(family).OrderBy(p => p.Plan.First).Zip(Plans(mirror).OrderByDescending(p => p.Plan.First));
        foreach (var (plan, mirrored) in pairs)
        {
            AssertClose(plan.Value.Value, mirrored.Value, 1e-5);
        }
    }

    [Theory]
    [InlineData("iee", "gamma(2, 1.2); gamma(3.6, 2)", "log-quantile-variance", "alpha goes to 0")]
    [InlineData("gamma", "gamma(1, 1); gamma(3, 1)", "log-quantile-variance", "shape goes to 0")]
    [InlineData("weibull", "uniform(0, 3); gamma(3, 1)", "log-quantile-variance", "shape goes to 0")]
    [InlineData("exponential", "inverse-gamma(2, 1)", "a-optimal", "scale goes to infinity")]
    public void Average_ThatIsInfiniteSaysWhere(string family, string prior, string name, string cause)
    {
        PlanRanking ranking =
            Over(family, prior, RankableScheme.Doubly, 10, 6, Criterion.All.Single(known => known.Name == name)).Rank();
        Assert.Null(ranking.Best);
        Assert.All(ranking.Plans, plan => Assert.Contains(cause, plan.Flaw.Explanation));
    }

    [Fact]
    public void Average_RefusesAVaguePrior() => Assert.Contains(
        "orders of magnitude",
        Assert.Throws<DefinitionException>(
            () => Over("exponential", "gamma(0.001, 0.001)", RankableScheme.TypeTwo, 10, 6).Rank()).Message);

    [Fact]
    public void Criterion_IsInfiniteForParametersThatCannotBeToldApart()
    {
        var family = Model.Of(new("product", [new("a"), new("b")], FamilyForm.Survival, "exp(-a * b * x)"));
        PlanRanking ranking = (At("weibull", [1, 2], RankableScheme.Doubly, 10, 6) with { Model = family }).Rank();
        Assert.All(ranking.Plans, plan => Assert.Equal(Flaw.Singular, plan.Flaw));
    }

    [Fact]
    public void Efficiency_OfADeterminantIsPerParameter()
    {
        double Value(int n) =>
            At("weibull", [1, 2], RankableScheme.TypeTwo, n, n, Criterion.DOptimal).Rank().Best.Value.Value;
        AssertClose(0.5, Criterion.DOptimal.Efficiency(Value(10), Value(20), parameters: 2), 1e-8);
    }
}
