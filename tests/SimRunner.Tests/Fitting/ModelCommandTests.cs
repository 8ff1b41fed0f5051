using System.Text.Json.Nodes;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Fitting;

public sealed class ModelCommandTests : IDisposable
{
    private const string Model = """
        family: exponential
        parameters: [b1, b2, k]
        groups: {use: {}, hot: {time-factor: k}}
        causes: {wear: {scale: b1}, shock: {scale: b2}}
        targets: [k]

        """;

    private readonly Workspace workspace = new();

    [Fact]
    public void ReplayedSample_IsADataFileWithTheSameFit()
    {
        workspace.Write("study.yaml", Model + """
            replications: 32
            theta: {b1: 1, b2: 2, k: 3}
            censoring: {scheme: type-2, joint: {use: 20, hot: 15}, r: 28, masked: 0.2}
            """);
        workspace.Succeed("run", "study.yaml", "--out", "out");
        Assert.StartsWith("cell,family,scheme,n,n_use,n_hot,r,masked,true_b1", workspace.Read("out/summary.csv"),
            StringComparison.Ordinal);

        string[] replay = workspace.Succeed("replay", "out", "--cell", "1", "--replication", "5")
            .Output.ReplaceLineEndings("\n").Split('\n');
        workspace.Write("data.csv", string.Join(
            '\n', replay.SkipWhile(line => line != "lower,upper,count,group,cause").TakeWhile(line => line != "")));
        workspace.Write("fit.yaml", Model + "data: data.csv");
        JsonNode fit =
            JsonNode.Parse(workspace.Succeed("fit", "fit.yaml", "--format", "json", "--report", "fit.html").Output);

        Assert.Contains(
            replay, line => line.Contains($" {(double)fit["estimates"][0]["estimate"]:G7} ", StringComparison.Ordinal));
        Assert.Equal([("use", 20), ("hot", 15)], fit["groups"].AsArray()
            .Select(group => ((string)group["group"], (int)group["n"])));
        Assert.Equal(2, (int)fit["tests"][0]["df"]);
        Assert.Contains("Each part under exponential", workspace.Read("fit.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void RegressionOnManyValues_PlotsResiduals_AndListsNoParts()
    {
        workspace.Write("data.csv", "time,volts\n" + string.Join('\n', Enumerable.Range(1, 12)
            .Select(row => $"{(row % 3) + 14 - row},{row}")));
        workspace.Write("fit.yaml", """
            family: exponential
            parameters: {a: real, b: real}
            let: {scale: exp(a + b * volts)}
            data: data.csv
            methods: [mle, mps]
            """);

        string output = workspace.Succeed("fit", "fit.yaml", "--report", "fit.html").Output;

        Assert.DoesNotContain("The fit of each part", output, StringComparison.Ordinal);
        Assert.Contains("spacings need units in a fixed order", output, StringComparison.Ordinal);
        Assert.Contains("Cox-Snell residuals", workspace.Read("fit.html"), StringComparison.Ordinal);
    }

    /// <summary>What is left is an exponential sample with 4 failures and 20 hours on test.</summary>
    [Theory]
    [InlineData("groups", "{a: [1, 4, 5, 2, 8+], b: [3+, 3+]}", 1)]
    [InlineData("causes", "{a: [1, 4, 5, 2], censored: [8]}", 2)]
    public void PartWithoutFailures_LeavesTheOtherCurvesAndTheSupremum(string kind, string data, int curves)
    {
        workspace.Write(
            "fit.yaml",
            $"family: exponential\nparameters: [p, q]\n{kind}: {{a: {{scale: p}}, b: {{scale: q}}}}\ndata: {data}");

        JsonNode all =
            JsonNode.Parse(workspace.Succeed("fit", "fit.yaml", "--format", "json", "--report", "fit.html").Output);

        (JsonNode fit, JsonNode part) = (all["fit"], Assert.Single(all["groups"].AsArray()));
        Assert.Equal(("no-maximum", true), ((string)fit["status"], (bool)fit["supremum"]));
        Assert.Equal((-4 * Math.Log(5)) - 4, (double)fit["log_likelihood"], 1e-8);
        Assert.Equal(5 * Math.Log(2), (double)part["median"], 1e-6);
        Assert.Null(fit["parameters"]["q"]);
        Assert.Contains("no curve for b", (string)fit["warning"], StringComparison.Ordinal);
        Assert.Equal(curves > 1, workspace.Read("fit.html").Contains("Each part under", StringComparison.Ordinal));
    }

    public void Dispose() => workspace.Dispose();
}
