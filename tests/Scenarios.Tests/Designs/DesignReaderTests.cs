using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Designs;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Designs;

public class DesignReaderTests
{
    private const string Priors = "{mild: {shape: gamma(3, 2), scale: gamma(2, 1)}}";

    [Fact]
    public void Defaults_AreThePosteriorsLogQuantileVarianceAtThePriorMean()
    {
        DesignProblem problem = Read("scheme: Type-II, n: 3").Problem;
        Assert.Equal(
            (RankableScheme.TypeTwo, Criterion.LogQuantileVariance, true),
            (problem.Scheme, problem.Criterion, problem.IsBayesian));
        Assert.Equal([(3, 1), (3, 2), (3, 3)], problem.Sizes);
        Assert.Equal([1.5, 2], Assert.Single(problem.Beliefs).Theta);
    }

    [Fact]
    public void Observed_MayBeAFormulaOfN() =>
        Assert.Equal([(10, 6), (15, 9)], Read("scheme: doubly, n: [15, 10], observed: floor(0.6 * n)").Problem.Sizes);

    [Fact]
    public void Observed_BeyondSomeNIsSkippedAndReported()
    {
        DesignFile file = Read("scheme: doubly, n: {from: 10, to: 12}, observed: 12");
        Assert.Equal([(12, 12)], file.Problem.Sizes);
        Assert.Contains("12 of 10, 12 of 11", Assert.Single(file.Notes));
    }

    [Fact]
    public void At_WithAnAxisAndNoPriorsGivesOneBeliefForEachTheta()
    {
        DesignProblem problem = Read("scheme: doubly, n: 5, at: {shape: [1, 2], scale: 3}", priors: "").Problem;
        Assert.Equal(["shape = 1, scale = 3", "shape = 2, scale = 3"], problem.Beliefs.Select(belief => belief.Label));
        Assert.False(problem.IsBayesian);
    }

    [Fact]
    public void Prior_WithoutAVarianceIsNoted() => Assert.Contains(
        "gives scale no finite variance",
        Assert.Single(
            Read("scheme: doubly, n: 5, at: {shape: 1, scale: 3}", "{p: {shape: gamma(3, 2), scale: flat}}").Notes));

    [Theory]
    [InlineData("n: 20", "needs 'scheme'")]
    [InlineData("scheme: hybrid-1, n: 20, time: 1", "needs 'r'")]
    [InlineData("scheme: doubly", "needs 'n'")]
    [InlineData("scheme: doubly, n: 0", "at least 1")]
    [InlineData("scheme: doubly, n: 2.5", "whole")]
    [InlineData("scheme: doubly, n: 1001", "limit of 1,000")]
    [InlineData("scheme: doubly, n: 201, at: prior", "limit of 200")]
    [InlineData("scheme: progressive, n: 201", "limit of 200")]
    [InlineData("scheme: doubly, n: {from: 1, to: 500}", "limit of 2,000,000")]
    [InlineData("scheme: doubly, n: 20, observed: 21", "21 of 20")]
    [InlineData("scheme: doubly, n: 20, observd: 12", "Did you mean 'observed'?")]
    [InlineData("scheme: doubly, n: 20, criterion: d-optimum", "Did you mean 'd-optimal'?")]
    [InlineData("scheme: doubly, n: 20, at: prior-maen", "Did you mean 'prior-mean'?")]
    [InlineData("scheme: doubly, n: 20, at: {shape: 1}", "needs 'scale'")]
    [InlineData("scheme: doubly, n: 20, at: {shape: -1, scale: 1}", "positive")]
    [InlineData("scheme: doubly, n: 20, at: {shape: {from: 1, to: 60}, scale: 1}", "limit of 50")]
    [InlineData("scheme: doubly, n: 20, budget: 100", "needs a 'cost'")]
    [InlineData("scheme: doubly, n: 20, cost: n + duraton", "Did you mean 'duration'?")]
    [InlineData("scheme: progressive, n: 20, cost: n + s", "unknown name 's'")]
    [InlineData("scheme: doubly, n: 20", "depends on the parameters", "")]
    [InlineData("scheme: doubly, n: 20, at: {shape: 1, scale: 1}, covariance: posterior", "needs 'priors'", "")]
    [InlineData("scheme: doubly, n: 20", "has no mean", "{p: {shape: gamma(3, 2), scale: inverse-gamma(1, 1)}}")]
    [InlineData("scheme: doubly, n: 20, at: prior", "improper", "{p: {shape: gamma(3, 2), scale: power(-1)}}")]
    public void Fault_IsPlacedAndExplained(string design, string cause, string priors = Priors) =>
        Refusal.Check(() => Read(design, priors), "plan.yaml:3", cause);

    [Theory]
    [InlineData(
        "cdf: pnorm((x - a) / b), support: [-inf, inf], parameters: [a, b]", "at: {a: 1, b: 1}", "positive lifetimes")]
    [InlineData("cdf: (1 - exp(-a * x^b - c * x))^d, parameters: [a, b, c, d]", "at: prior", "limited to 3")]
    public void Fault_OfATypedFamilyIsExplained(string family, string at, string cause)
    {
        string priors = at == "at: prior"
            ? "{p: {a: gamma(3, 2), b: gamma(3, 2), c: gamma(3, 2), d: gamma(3, 2)}}"
            : "";
        Refusal.Check(() => Read($"scheme: doubly, n: 20, {at}", priors, $"{{{family}}}"), "plan.yaml:3", cause);
    }

    private static DesignFile Read(string design, string priors = Priors, string family = "weibull") =>
        (DesignFile)DesignReader.Parse(
            $"family: {family}\n{(priors.Length > 0 ? $"priors: {priors}" : "")}\ndesign: {{{design}}}\n", "plan.yaml");
}
