using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Support.StudyText;

namespace SimFarm.Scenarios.Tests.Studies;

public class SearchOptionTests
{
    private const string Times = "\ndata: {times: [1, 2, 4]}";

    [Fact]
    public void BoundsAndStart_AreBoundToEachCell()
    {
        var study = Complete("methods: [mle: {bounds: {shape: [-inf, k * n], scale: [0.5, .inf]}, start: {shape: k}}]"
            + "\nsweep: {k: [1, 3]}");
        var search = study.Cells[1].Estimators[0].Method.Search;

        Assert.Equal([new(0, 30), new Bounds(0.5, double.PositiveInfinity)], search.Ranges.Values);
        Assert.Equal([new(0, 3)], search.Start);
        Assert.Equal(1, study.Cells[0].Estimators[0].Method.Search.Start[0]);
        Assert.False(search.UsesTruth);
        Assert.Empty(study.Notes);
    }

    [Theory]
    [InlineData("start: truth", " 0 from 2 1 from 1")]
    [InlineData("start: {scale: truth}", " 1 from 1")]
    [InlineData("start: {shape: 1.5 * true_shape}", " 0 from 3")]
    [InlineData("bounds: {scale: [true_scale / 2, 9]}", " 1 in [0.5, 9]")]
    public void TrueValues_AreMarked(string options, string key)
    {
        var search = Complete($"methods: [mle: {{{options}}}]").Cells[0].Estimators[0].Method.Search;
        Assert.Equal((true, key), (search.UsesTruth, search.Key));
    }

    [Fact]
    public void OneMethodWithSeveralSearches_GetsALabelForEach()
    {
        var study = Complete("""
            methods:
              - mle
              - mle: {bounds: {shape: [1, 5]}}
              - mle: {bounds: {shape: [1, 5]}, start: {scale: 1, shape: 2}}
              - mle: {start: truth}
              - mle: {start: truth}
              - mps: {start: truth}
            """);

        Assert.Equal(
            ["mle", "mle(shape in [1, 5])", "mle(shape in [1, 5], from shape=2, scale=1)", "mle(from truth)", "mps"],
            study.Cells[0].Estimators.Select(estimator => estimator.Method.Label));
        Assert.Contains("listed twice", Assert.Single(study.Notes));
    }

    [Fact]
    public void BoundsThatBindNothing_KeepTheKey() =>
        Assert.Equal(
            Complete("methods: [mle]").Content(), Complete("methods: [mle: {bounds: {shape: [0, inf]}}]").Content());

    [Fact]
    public void Spacings_AreInTheLabelAndKey_AndTheLikelihoodInNeither()
    {
        var study = Complete(
            "methods: [lindley: {likelihood: [MLE, Spacings]}, importance: {likelihood: mps, draws: [50, 60]}]"
            + "\npriors: {shape: flat, scale: flat}");
        MethodChoice[] methods = [.. study.Cells[0].Estimators.Select(estimator => estimator.Method)];

        Assert.Equal(
            [
                "lindley", "lindley(likelihood=mps)",
                "importance(likelihood=mps, draws=50)", "importance(likelihood=mps, draws=60)",
            ],
            methods.Select(method => method.Label));
        Assert.Equal(["lindley()", "lindley(likelihood=mps)"], methods[..2].Select(method => method.Key));
    }

    [Fact]
    public void EveryMethod_TakesThemOrSaysWhichDo() => Assert.All(MethodCatalog.BuiltIn.All, method =>
    {
        string text = $"methods: [{method.Name}: {{start: {{shape: 3}}}}]\npriors: {{shape: flat, scale: flat}}";
        if (method.Objective is null)
        {
            Refusal.Check(() => Complete(text), "study.yaml:1", "takes no 'start'. Those that do: mle");
        }
        else
        {
            Assert.Equal(3, Complete(text).Cells[0].Estimators[0].Method.Search.Start[0]);
        }
    });

    [Theory]
    [InlineData("bounds: {shap: [1, 2]}", 26, "Did you mean 'shape'?")]
    [InlineData("bounds: {shape: [2, 1]}", 33, "reversed")]
    [InlineData("bounds: {shape: [2, 2]}", 33, "use 'fixed'")]
    [InlineData("bounds: {shape: []}", 33, "two ends")]
    [InlineData("bounds: {shape: 2}", 33, "two ends")]
    [InlineData("bounds: {shape: [-1, 2]}", 33, "outside its range")]
    [InlineData("bounds: {shape: [-inf, -2]}", 33, "outside its range")]
    [InlineData("bounds: [1, 2]", 25, "must name parameters")]
    [InlineData("start: 2", 24, "or be 'truth'")]
    [InlineData("start: {shape: 0}", 32, "not inside its range")]
    [InlineData("start: {shape: m}", 32, "unknown name 'm'")]
    [InlineData("start: truth, bounds: {shape: [3, 4]}", 24, "the start of shape, 2, lies outside its bounds, [3, 4]")]
    [InlineData("start: {scale: 1}", 25, "scale is fixed", "fixed: {scale: 1}\ntheta: {shape: 1}")]
    [InlineData("start: truth", 24, "no true values", "generate: exponential\ntheta: {scale: 1}")]
    public void Fault_NamesItsPlace(string options, int column, string cause, string more = "") =>
        Refusal.Check(() => Complete($"methods: [mle: {{{options}}}]\n{more}"), $"study.yaml:1:{column}", cause);

    [Fact]
    public void Analysis_GivesEachFamilyItsOwnParameters_AndHasNoTruth()
    {
        var analysis = AnalysisReader.Parse(
            "family: [weibull, exponential]\nmethods: [mle: {start: {shape: 2, scale: n}}]" + Times, "a.yaml");

        Assert.Equal(
            [" 0 from 2 1 from 3", " 0 from 3"], analysis.Models.Select(one => one.Estimators[0].Method.Search.Key));
        Refusal.Check(
            () => AnalysisReader.Parse("family: weibull\nmethods: [mle: {start: truth}]" + Times, "a.yaml"),
            "a.yaml:2:24",
            "real data have no true values");
    }
}
