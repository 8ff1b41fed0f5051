using System.Text.Json.Nodes;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Fitting;

public class CutCommandTests
{
    [Fact]
    public void PrintedSample_GivenAsData_HasTheSameFit()
    {
        using var folder = new Workspace();
        const string Asked = "family: weibull\ntargets: [shape, 'withdrawn(2, 1)']\n";
        folder.Write("cut.yaml", Asked + "data: [4, 2, 7, 1, 9, 3, 10, 5, 8, 6]\n"
            + "cut: {name: S1, scheme: progressive, removals: [1, 2, 0, 0, 2]}");
        JsonNode cut = JsonNode.Parse(
            folder.Succeed("fit", "cut.yaml", "--format", "json", "--report", "page.html").Output)
            ["samples"][0];
        folder.Write("typed.yaml", $"{Asked}data: {{times: {cut["times"].ToJsonString()}, removals: [1, 2, 0, 0, 2]}}");
        JsonNode typed = JsonNode.Parse(folder.Succeed("fit", "typed.yaml", "--format", "json").Output);
        Assert.Equal("[1,2,0,0,2]", cut["removals"].ToJsonString());
        Assert.Equal(typed["estimates"].ToJsonString(), cut["estimates"].ToJsonString());
        Assert.Contains("The samples side by side", folder.Read("page.html"), StringComparison.Ordinal);
    }
}
