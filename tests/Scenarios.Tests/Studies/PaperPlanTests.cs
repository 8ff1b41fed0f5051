using SimFarm.Estimators.Censoring;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Studies;

/// <summary>Plans as papers write them. The true law is Weibull with shape 2 and scale 1.</summary>
public class PaperPlanTests
{
    private const string TwoGroups = "parameters: [a, b]\ngroups: {x: {scale: a}, y: {scale: b}}\n"
        + "theta: {shape: 1, a: 1, b: 3}\n";

    [Theory]
    [InlineData("type-2, n: 20, m: 10", "type-2, n: 20, r: 10", "n m")]
    [InlineData("type-2, n: 20, R: 10", "type-2, n: 20, r: 10", "n r")]
    [InlineData("progressive, n: 20, m: 10, R: first", "progressive, n: 20, removals: first(10)", "n m removals")]
    [InlineData("progressive, n: 9, m: 3, R: [n - m, 0*(m - 1)]", "progressive, n: 9, R: [6, 0, 0]", "n m removals")]
    [InlineData("progressive, n: 9, R: {S1: last(3)}", "progressive, n: 9, removals: last(3)", "n m removals")]
    [InlineData("progressive, n: 9, m: 3, R: binomial(0.5)", "progressive, n: 9, R: binomial(3, 0.5)", "n m removals")]
    [InlineData(
        "unified-hybrid, n: 20, k: m - 2, m: 10, T1: T2 / 2, T2: 2",
        "unified-hybrid, n: 20, k: 8, r: 10, time1: 1, time2: 2",
        "n k m time1 time2")]
    [InlineData("stopping-rule, n: 9, r: 3, R: even", "stopping-rule, n: 9, removals: even(3)", "n m removals")]
    public void Symbols_GiveTheSamePlan(string typed, string spelled, string columns)
    {
        Plan plan = PlanOf($"censoring: {{scheme: {typed}}}");
        Assert.Equal(PlanOf($"censoring: {{scheme: {spelled}}}").Key, plan.Key);
        Assert.Equal(columns, string.Join(' ', plan.Columns.Select(column => column.Key)));
    }

    [Fact]
    public void NamedPatterns_LabelTheCells() => Assert.Equal(
        ["30 20 S1", "30 20 S2"],
        StudyText.Complete("censoring: {scheme: progressive, n: 30, removals: {S1: first(20), S2: [0*19, 10]}}")
            .Plans());

    [Theory]
    [InlineData("removals: first(m)", "20 first(10) 2")]
    [InlineData("R: {A: first(m)}", "20 A 2")]
    public void Sweeps_MayBeCalledByTheSymbols(string removals, string columns) => Assert.Equal(
        [columns],
        StudyText.Complete("sweep: {m: 10, R: 20, T: 2}\n"
            + $"censoring: {{scheme: progressive-hybrid, n: R, {removals}, time: T}}").Plans());

    [Theory]
    [InlineData("censoring: {scheme: type-1, n: 9, T: 2 * quantile(0.5)}", "time", 1.6651092223153954)]
    [InlineData(TwoGroups + "censoring: {scheme: type-1, n: 9, T: quantile(0.5, y)}", "time", 2.0794415416798357)]
    [InlineData(
        TwoGroups + "censoring: {x: {n: 5}, y: {scheme: type-1, n: 9, T: quantile(0.5)}}",
        "time_y",
        2.0794415416798357)]
    public void Quantile_IsOfTheTrueLaw(string lines, string column, double time) =>
        Assert.Equal(time, PlanOf(lines).Scope[column], 1e-14);

    [Theory]
    [InlineData("unified-hybrid, n: 20, k: 12, r: 10, T1: 1, T2: 2", "12,", "k = 12 is more than the 10 failures")]
    [InlineData("generalized-hybrid-2, n: 20, r: 10, T1: 3, T2: 2", "3,", "time1 = 3 is later than time2 = 2")]
    [InlineData("improved-adaptive-progressive, n: 20, R: last(9), T1: 3, T2: 2", "3,", "is later than time2")]
    [InlineData("progressive, n: 20, R: binomial(9, 1.5)", "binomial", "between 0 and 1")]
    [InlineData("progressive, n: 20, m: 8, R: first(9)", "first", "for 9 failures, but m is 8")]
    [InlineData("type-2, n: 20, m: 21", "21", "m = 21 is more than n = 20")]
    [InlineData("stopping-rule, n: 20, withdraw_until: 7", "7", "no 'removals'")]
    [InlineData("type-1, n: 20, T: quantile(50)", "quantile", "between 0 and 1")]
    public void ImpossiblePlan_IsRefusedAtItsPlace(string plan, string place, string cause)
    {
        string line = $"censoring: {{scheme: {plan}}}";
        string message = Assert.Throws<InputException>(() => StudyText.Complete(line)).Message;
        Assert.Contains($":1:{line.IndexOf(place, StringComparison.Ordinal) + 1}:", message);
        Assert.Contains(cause, message);
    }

    private static Plan PlanOf(string lines) => StudyText.Complete(lines).Cells[0].Experiment.Plan;
}
