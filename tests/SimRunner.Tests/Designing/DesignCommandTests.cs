using System.Text.Json.Nodes;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Designing;

public sealed class DesignCommandTests : IDisposable
{
    private const string SetOne = "one: {alpha: gamma(3, 2.5), lambda: gamma(3, 2)}";
    private const string SetThree = "three: {alpha: gamma(2, 1.2), lambda: gamma(3.6, 2)}";

    private readonly Workspace workspace = new();

    public static TheoryData<string> ShippedPlans =>
        [.. Directory.GetFiles(Repository.PathOf("scenarios/plans")).Select(Path.GetFileName).Order()];

    public void Dispose() => workspace.Dispose();

    /// <summary>The values come from a separate implementation in SciPy.</summary>
    [Fact]
    public void Json_ListsEveryPlanBestFirst()
    {
        double[] expected =
        [
            0.112701084, 0.114471029, 0.117139553, 0.12068161, 0.125092406, 0.130387112,
            0.136601501, 0.1437942, 0.152051455,
        ];
        JsonArray plans = Json(SetOne, "scheme: doubly, n: 20, observed: 12")["plans"].AsArray();
        Assert.Equal(
            Enumerable.Range(1, 9).Reverse().Select(r => ("one", 20, r, r + 11)),
            plans.Select(plan => ((string)plan["prior"], (int)plan["n"], (int)plan["r"], (int)plan["s"])));
        Assert.All(plans.Zip(expected), pair => Assert.Equal(pair.Second, (double)pair.First["criterion"], 1e-7));
    }

    /// <summary>The logarithm of a high quantile grows like 1 / shape.</summary>
    [Fact]
    public void Criterion_ThatOverflowsInThePriorsTail_IsDivergent()
    {
        workspace.Write("tail.yaml", """
            family: weibull
            priors: {p: {shape: 'gamma(2, 1)', scale: 'gamma(3, 0.5)'}}
            design: {scheme: type-2, n: 3, observed: 3, criterion: quantile(0.9), at: prior, covariance: mle}
            """);
        Assert.Contains(",divergent", workspace.Run("design", "tail.yaml", "--format", "csv").Output);
    }

    [Fact]
    public void Json_GivesAnInfiniteCriterionAsNullWithItsCause()
    {
        JsonNode found = Json($"{SetOne}, {SetThree}", "scheme: type-2, n: 20, observed: 12, at: prior");
        Assert.Equal(
            [("one", "ok", true), ("three", "divergent", false)],
            found["plans"].AsArray()
                .Select(plan => ((string)plan["prior"], (string)plan["status"], plan["criterion"] is not null)));
        Assert.Matches("^Under three: .*infinite.*alpha goes to 0", (string)found["notes"][0]);
    }

    [Fact]
    public void Sensitivity_JudgesEachWinnerUnderTheOtherPrior()
    {
        JsonNode found = Json(
            $"{SetOne}, {SetThree}", "scheme: doubly, n: [21, 23], cost: 5 * n + observed + 2 * duration, budget: 150");
        Assert.All(found["plans"].AsArray(), plan => Assert.InRange((double)plan["cost"], 0, 150));
        JsonArray table = found["sensitivity"].AsArray();
        Assert.Equal([true, false, true, true], table.Select(entry => (bool)entry["within_budget"]));
        Assert.Equal([0, 1, -1, 0], table.Select(entry => ((double)entry["efficiency"]).CompareTo(1)));
    }

    [Fact]
    public void Text_ExplainsWhyTheFullSampleWins()
    {
        string text = workspace.Succeed("design", Plan(SetOne, "scheme: doubly, n: [5, 8]")).Output;
        Assert.Contains("Best plan: {scheme: doubly, n: 8, r: 1, s: 8}", text);
        Assert.Contains("There is no constraint", text);
    }

    [Fact]
    public void Text_StatesTheSearch()
    {
        string text = workspace.Succeed("design", Plan(SetOne, "scheme: progressive, n: 40, observed: 15")).Output;
        Assert.Contains("Best plan found: {scheme: progressive, n: 40, removals: [", text);
        Assert.Contains("There are 15,084,504,396 plans, too many to try", text);
    }

    [Fact]
    public void Csv_HasARowForEachPlanAndKeepsNamesAsText()
    {
        string plan = Plan(SetOne.Replace("one", "'=1+1'"), "scheme: progressive, n: 4, observed: 2");
        string[] lines = workspace.Succeed("design", plan, "--format", "csv")
            .Output.TrimEnd().ReplaceLineEndings("\n").Split('\n');
        Assert.Equal("prior,at_alpha,at_lambda,scheme,n,r,s,removals,observed,criterion,efficiency,status", lines[0]);
        Assert.Equal(["[0, 2]", "[1, 1]", "[2, 0]"], lines.Skip(1).Select(line => line.Split('"')[1]).Order());
        Assert.All(lines.Skip(1), line => Assert.StartsWith("'=1+1,1.2,1.5,progressive,4,,,", line));
    }

    [Theory]
    [InlineData(
        "cost: 5 * n + observed, budget: 10", "no plan is within the budget. The cheapest, {n: 20, r: 1}, costs 101.")]
    [InlineData("cost: sqrt(observed - 2)", "the cost is not a number for the plan {n: 20, r: 1}.")]
    public void Cost_ThatAllowsNothingIsBadInput(string cost, string message)
    {
        Outcome outcome = workspace.Run("design", Plan(SetOne, $"scheme: type-2, n: 20, {cost}"));
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Matches(@"plan\.yaml:3:\d+: ", outcome.Error);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void Report_DrawsTheCriterionAndKeepsNamesAsText()
    {
        string priors = $"{SetOne.Replace("one", "'<script>x'")}, {SetThree}";
        workspace.Succeed(
            "design", "--report", Plan(priors, "scheme: doubly, n: [8, 10], cost: n + observed, budget: 16"));
        string page = workspace.Read("plan-design.html");
        Assert.Equal(4, page.Split("<figure").Length - 1);
        Assert.Contains("&lt;script&gt;x", page);
        Assert.DoesNotContain("<script>x", page);
    }

    [Fact]
    public void Report_NeverReplacesThePlanFile()
    {
        string plan = Plan(SetOne, "scheme: doubly, n: 8"), before = workspace.Read(plan);
        Assert.Equal(2, workspace.Run("design", plan, "--report", plan).ExitCode);
        Assert.Equal(before, workspace.Read(plan));
    }

    [Theory]
    [MemberData(nameof(ShippedPlans))]
    public void ShippedPlan_NamesABestPlan(string file) =>
        Assert.Contains("Best plan", workspace.Succeed("design", Repository.PathOf($"scenarios/plans/{file}")).Output);

    private string Plan(string priors, string design) => workspace.Write(
        "plan.yaml", $"family: inverted-exponentiated-exponential\npriors: {{{priors}}}\ndesign: {{{design}}}\n");

    private JsonNode Json(string priors, string design) =>
        JsonNode.Parse(workspace.Succeed("design", Plan(priors, design), "--format", "json").Output);
}
