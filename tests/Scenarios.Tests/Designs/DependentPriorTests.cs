using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Designs;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Designs;

/// <summary>
/// From n complete Weibull lifetimes, the estimated scale has the variance (scale / shape)² · (1 + 6(1 − γ)² / π²) / n.
/// </summary>
public class DependentPriorTests
{
    private const string Aim = "at: prior, criterion: scale, covariance: mle";
    private const string Searched = $"design: {{scheme: type-2, n: 2, observed: 2, {Aim}}}";

    // What the manual promises.
    private const double Tolerance = 1e-4;

    private static readonly double Factor = (1 + (6 * Math.Pow((1 - 0.5772156649015329) / Math.PI, 2))) / 2;

    /// <param name="mean">Of (scale / shape)², from the moments of the gamma laws.</param>
    [Theory]
    [InlineData("shape: gamma(6, 3), scale: gamma(3 * shape + 2, 1)", 9 + (15 * 0.6) + (6 * 0.45))]
    [InlineData("shape: gamma(6, 1 / scale), scale: gamma(4, 1)", 0.05)]
    [InlineData("joint: shape * scale^3 * exp(-3 * shape - 2 * scale / shape)", 5)]
    [InlineData("shape: gamma(6, 3), scale: gamma(4, c), hierarchical: {c: uniform(1, 2)}", 10 * 0.45)]
    public void Average_IsTheClosedForm(string prior, double mean)
    {
        ModelDesign listed =
            ((ModelDesignFile)Read(prior, $"censoring: {{scheme: complete, n: 2}}\ndesign: {{{Aim}}}")).Problem;
        Assert.Equal(1, ModelRanking.Of(listed, listed.Beliefs[0]).Best.Value.Value / (mean * Factor), Tolerance);
    }

    [Fact]
    public void Search_AveragesOverItToo()
    {
        DesignProblem problem = ((DesignFile)Read("shape: gamma(6, 3), scale: gamma(4, 2 / shape)", Searched)).Problem;
        Assert.Equal(1, PlanRanking.Of(problem, problem.Beliefs[0]).Best.Value.Value / (5 * Factor), Tolerance);
    }

    [Theory]
    [InlineData("joint: 1 / scale", "it is improper")]
    [InlineData("joint: 'ifelse(scale < shape, exp(-shape), 0)'", "drops to 0")]
    [InlineData("shape: gamma(5, 2), scale: gamma(shape / 50, 1)", "orders of magnitude")]
    public void Prior_WithoutAnAverage_IsRefused(string prior, string cause) =>
        Refusal.Check(() => Read(prior, Searched), "plan.yaml:3", cause);

    [Fact]
    public void Moments_OfAParameterWithItsOwnKernel_OutliveAnothersLongTail()
    {
        var file = (DesignFile)Read(
            "shape: gamma(5, 2), scale: inverse-gamma(shape / 5, 1)",
            "design: {scheme: type-2, n: 2, at: {shape: 1, scale: 1}}");
        Assert.Contains("gives scale no finite variance", Assert.Single(file.Notes));
        Assert.Equal(0.8, file.Problem.Beliefs[0].Moments.Precision[0, 0], 1e-12);
    }

    private static DesignRequest Read(string prior, string rest) =>
        DesignReader.Parse($"family: weibull\npriors: {{p: {{{prior}}}}}\n{rest}", "plan.yaml");
}
