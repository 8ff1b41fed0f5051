using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Studies;

public class GeneratedFamilyTests
{
    [Theory]
    [InlineData("{baseline: weibull, let: {u: v + 1, v: u}, cdf: G^u}", "1:38", "circular: u needs v needs u")]
    [InlineData("{baseline: weibull, let: {u: 2, v: 3}, cdf: G^u}", "1:44", "nothing uses 'v'")]
    [InlineData("{baseline: weibull, let: {u: 2 * scal}, cdf: G^u}", "1:42", "Did you mean 'scale'?")]
    [InlineData("{baseline: weibull, let: {G: 2}, cdf: G}", "1:38", "has a meaning already")]
    [InlineData("{baseline: weibull, parameters: [shape], cdf: G^shape}", "1:41", "'shape' already")]
    [InlineData("{baseline: weibull, parameters: [g], cdf: G^g}", "1:41", "cannot be called 'g'")]
    [InlineData("{baseline: weibull, quantile: p}", "1:39", "cannot use the G")]
    [InlineData("{baseline: weibull, cdf: 2 * G}", "1:34", "no distribution")]
    [InlineData("{cdf: G^2, baseline: {parameters: [shape, scale], cdf: x^shape / scale}}", "1:64", "no distribution")]
    [InlineData("{generator: inverce, baseline: weibull}", "1:21", "there is no generator 'inverce'")]
    [InlineData("{generator: inverse, baseline: poisson}", "1:21", "on a discrete baseline")]
    [InlineData("{generator: beta}", "1:9", "needs 'baseline'")]
    [InlineData("{generator: beta, baseline: weibull, cdf: G}", "1:51", "takes no 'cdf'")]
    [InlineData("{generator: beta, baseline: weibull, parameters: [c]}", "1:58", "such as [a, b]")]
    [InlineData("{generator: truncated, baseline: weibull}", "1:9", "needs 'support'")]
    [InlineData("{generator: truncated, baseline: weibull, support: [3, 2]}", "1:60", "empty")]
    [InlineData("{parameters: {shape: [1, 1]}, cdf: x}", "1:30", "a lower and a higher end")]
    [InlineData("{parameters: {shape: [3, inf], scale: [0, 1]}, cdf: 1 - exp(-x^shape / scale)}", "2:16", "3 or more")]
    public void Family_IsRefusedAtItsFault(string family, string place, string cause) =>
        Refusal.Check(() => StudyText.Complete($"family: {family}"), $"study.yaml:{place}", cause);

    [Fact]
    public void StackedGenerators_NumberTheNamesThatAreTaken() => Assert.Equal(
        ["scale", "a", "a2", "b", "c"],
        Read("""
            family:
              generator: topp-leone
              parameters: [c]
              baseline: {generator: beta, baseline: {generator: marshall-olkin, baseline: rayleigh}}
            data: [1, 2, 3]
            """).Models[0].Model.Parameters.Select(parameter => parameter.Name));

    [Theory]
    [InlineData("{baseline: weibull, cdf: G^2}", "{baseline: {parameters: [shape, scale], survival: "
        + "exp(-scale * x^shape)}, cdf: G^2}")]
    [InlineData("{baseline: weibull, let: {u: 2}, cdf: G^u}", "{baseline: weibull, let: {u: 3}, cdf: G^u}")]
    public void StoredWork_IsNamedByLetAndBaselineToo(string one, string other) => Assert.NotEqual(
        StudyText.Complete($"family: {one}").Content(), StudyText.Complete($"family: {other}").Content());

    /// <summary>Each has the cdf G² at 1 and 2, where G is given.</summary>
    [Theory]
    [InlineData("{generator: exponentiated, baseline: geometric}", "prob: 0.5", 0.75, 0.875)]
    [InlineData("{baseline: poisson, parameters: [a], cdf: G^a}", "lambda: 1", 2 / Math.E, 2.5 / Math.E)]
    [InlineData("{discretize: {generator: exponentiated, baseline: lomax}}", "shape: 1, scale: 1", 2 / 3.0, 0.75)]
    public void DiscreteFamily_MayHaveABaseline(string family, string theta, double atOne, double atTwo)
    {
        var made = StudyText.Complete($"family: {family}\ntheta: {{{theta}, a: 2}}").Cells[0].Experiment;
        Near(atOne * atOne, made.Source.OnlyLaw.Cdf(1, made.Theta), 1e-10);
        Near((atTwo * atTwo) - (atOne * atOne), made.Source.OnlyLaw.Density(2, made.Theta), 1e-10);
    }

    /// <summary>With these parameters each generator leaves its baseline as it is.</summary>
    [Theory]
    [InlineData("marshall-olkin", "a: 1")]
    [InlineData("transmuted", "lambda: 0")]
    [InlineData("alpha-power", "a: 1")]
    public void EndOfTheSupport_MayLieOnAFailure(string generator, string neutral)
    {
        var fit = Fit($$"""
            family: {generator: {{generator}}, baseline: pareto}
            fixed: { {{neutral}} }
            data: {times: [2, 4, 8], removals: [1, 0, 0]}
            """);
        Near(2, fit["scale"].Value, 1e-12);
        Near(1 / Math.Log(2), fit["shape"].Value, 1e-7);
        Assert.Equal(Status.Boundary, fit["scale"].Status);
    }

    [Fact]
    public void RangeOfADistributionFunction_IsNoKink() => Assert.False(
        Read("family: {parameters: [a, b, s], cdf: 'pbeta(x / (s + x), a, b)'}\ndata: [1, 2, 3]")
            .Models[0].Model.HasKinks);

    /// <summary>The mean of these data is 2, which is the estimate wherever the range holds it.</summary>
    [Theory]
    [InlineData("[1, inf]", 2, "ok")]
    [InlineData("[3, inf]", 3, "boundary")]
    [InlineData("[0, 1.5]", 1.5, "boundary")]
    public void Estimate_StopsAtTheEndOfItsRange(string range, double expected, string status)
    {
        string[] models =
        [
            $"family: {{parameters: {{m: {range}}}, survival: exp(-x / m)}}",
            $"family: exponential\nparameters: {{m: {range}}}\nlet: {{scale: m}}",
        ];
        Assert.All(models.Select(model => Fit($"{model}\ndata: [0.5, 1, 2.5, 4]")["m"]), estimate =>
        {
            Near(expected, estimate.Value, 1e-8);
            Assert.Equal(status, estimate.Status.Name());
        });
    }

    /// <summary>
    /// One time of ln 4 has the likelihood 1 − λ/2, so a flat prior on [−1, 1] leaves a mean of −1/6.
    /// </summary>
    [Fact]
    public void Prior_IsCutToTheRange() => Near(-1.0 / 6, Fit("""
        family: {generator: transmuted, baseline: exponential}
        fixed: {scale: 1}
        priors: {lambda: flat}
        methods: quadrature
        data: [1.3862943611198906]
        """)["lambda"].Value, 1e-5);
}
