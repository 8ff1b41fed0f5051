using System.Text.Json.Nodes;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Descriptions;
using SimFarm.SimRunner.Describing;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Commands;

public sealed class DescribeCommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public void Weibull_HasItsTextbookValuesAndShapes()
    {
        LawFindings findings = Describe("weibull", "shape=0.5,1,2 scale=3");
        JsonArray laws = Json(findings);
        Assert.Equal(["decreasing", "constant", "increasing"], laws.Select(law => (string)law["hazard_shape"]));
        Assert.Equal(87.72, (double)laws[0]["kurtosis"], 1e-7);
        Assert.Equal(2, (double)laws[1]["skewness"], 1e-9);
        Assert.Equal(3 * Math.Log(4), (double)laws[1]["q3"], 1e-12);
        Assert.Equal(0, (double)laws[1]["mode"]);

        // A peak is level to rounding over 1e-8 of its place.
        Assert.Equal(3 / Math.Sqrt(2), (double)laws[2]["mode"], 1e-6);
        Assert.Contains("shape = 0.5, scale = 3", PageHtml.Render(LawPage.Build(findings)), StringComparison.Ordinal);
    }

    [Fact]
    public void HeavyTail_NamesWhatDoesNotExist()
    {
        JsonNode law = Json(Describe("log-logistic", "shape=2,scale=1"))[0];
        Assert.Equal(Math.PI / 2, (double)law["mean"], 1e-12);
        Assert.Null(law["variance"]);
        Assert.Equal(["variance", "sd", "cv", "skewness", "kurtosis"], law["divergent"].AsArray().GetValues<string>());
        Assert.Equal("unimodal", (string)law["hazard_shape"]);
    }

    /// <summary>All moments of these laws are finite.</summary>
    [Theory]
    [InlineData("lognormal", "meanlog=0 sdlog=20", "variance skewness kurtosis")]
    [InlineData("exponentiated-weibull", "alpha=2 shape=0.01 scale=1", "mean variance sd cv skewness kurtosis")]
    public void MomentBeyondTheDoubles_IsNotDivergent(string family, string theta, string names)
    {
        JsonNode law = Json(Describe(family, theta))[0];
        Assert.Equal(names.Split(' '), law["out_of_range"].AsArray().GetValues<string>());
        Assert.Empty(law["divergent"].AsArray());
    }

    [Fact]
    public void DiscreteFamily_HasSumsAndAWholeMode()
    {
        JsonNode law = Json(Describe("poisson", "lambda=6.25"))[0];
        Assert.Equal(0.4, (double)law["skewness"], 1e-9);
        Assert.Equal((6, "increasing"), ((double)law["mode"], (string)law["hazard_shape"]));
    }

    [Fact]
    public void Model_HasARowForEachLaw()
    {
        JsonArray laws = Json(Describe(workspace.Write("model.yaml", """
            family: exponential
            parameters: [a, b]
            causes: {wear: {scale: a}, shock: {scale: b}}
            theta: {a: 2, b: 6}
            """)));
        Assert.Equal(["unit", "wear", "shock"], laws.Select(law => (string)law["part"]));
        Assert.Equal([1.5, 2, 6], laws.Select(law => Math.Round((double)law["mean"], 9)));
    }

    [Fact]
    public void Analysis_IsDescribedAtItsEstimate() => Assert.Equal(3, (double)Json(Describe(
        workspace.Write("fit.yaml", "family: exponential\ndata: {times: [1, 2, 6]}")))[0]["mean"], 1e-7);

    [Theory]
    [InlineData("weibul", "shape=1 scale=1", "Did you mean")]
    [InlineData("weibull", "shape=1", "needs 'scale'")]
    [InlineData("weibull", "shape=-1 scale=1", "shape must be")]
    [InlineData("weibull", "2 1", "expected values such as")]
    [InlineData("weibull", "shape=1:40 scale=1:40", "limit of 1,000")]
    public void BadInput_IsRefused(string family, string theta, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => Describe(family, theta)).Message, StringComparison.Ordinal);

    [Fact]
    public void Study_CountsATargetThatDoesNotExistAsDivergent_UnderItsName()
    {
        workspace.Write("study.yaml", """
            family: pareto
            fixed: {scale: 1}
            theta: {shape: [0.9, 30]}
            replications: 8
            censoring: {scheme: complete, n: 10}
            targets: [{MTTF: mean()}]
            intervals: []
            """);
        workspace.Succeed("run", "study.yaml", "--out", "out");
        string[][] rows = [.. File.ReadAllLines(workspace.PathOf("out/summary.csv")).Select(line => line.Split(','))];
        Assert.Equal(["MTTF", "MTTF"], Column("target"));
        Assert.Equal(["8", "0"], Column("failed"));
        Assert.Equal("8", Column("failed_divergent").First());

        IEnumerable<string> Column(string name) => rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)]);
    }

    public void Dispose() => workspace.Dispose();

    private static LawFindings Describe(string subject, params string[] thetas) =>
        LawFindings.Of(DescriptionReader.Open(subject, thetas, []));

    private static JsonArray Json(LawFindings findings)
    {
        using var text = new StringWriter();
        LawRecords.WriteJson(findings, text);
        return JsonNode.Parse(text.ToString())["laws"].AsArray();
    }
}
