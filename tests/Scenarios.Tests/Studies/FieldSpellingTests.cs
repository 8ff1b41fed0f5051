using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Studies;

public sealed class FieldSpellingTests
{
    private const string Start = """
        family: weibull
        theta: {shape: 2, scale: 1}
        censoring: {scheme: complete, n: 10}

        """;

    [Theory]
    [InlineData("[R(1), S(2), s(3), h(1), Q(0.5)]", "[reliability(1), reliability(2), reliability(3), "
        + "hazard(1), quantile(0.5)]")]
    [InlineData("[RELIABILITY(1), Hazard_Rate(2), 1 - R(2)]", "[reliability(1), hazard(2), 1 - reliability(2)]")]
    [InlineData("[R([0.5, 1]), shape]", "[R(0.5), R(1), shape]")]
    [InlineData("\n  - hazard([0.5,1/3])", "[hazard(0.5), hazard(1/3)]")]
    [InlineData("future([1, 2], [3, 4])", "[future(1, 3), future(1, 4), future(2, 3), future(2, 4)]")]
    [InlineData("[future(1, m = [3, 4]), 'R([1, 2])']", "[future(1, 3), future(1, 4), R(1), R(2)]")]
    [InlineData("[R(c(0.5, 1 / (1 + 2))), future(1, m = c(3, 4))]", "[R(0.5), R(1/3), future(1, 3), future(1, 4)]")]
    public void Targets_MeanTheSame(string typed, string plain) => Assert.Equal(
        Targets(plain).Select(target => target.Key), Targets(typed).Select(target => target.Key));

    [Fact]
    public void ListOfArguments_GivesEachTargetItsOwnLabel() => Assert.Equal(
        ["R(0.5)", "R(1)", "risk(2)", "risk(3)"], Targets("[R([0.5, 1]), {risk: h([2, 3])}]").Select(one => one.Text));

    [Theory]
    [InlineData("H(1)", "Write h(t)")]
    [InlineData("1 - r(1)", "Write R(t)")]
    [InlineData("R(1, 2)", "reliability(t) takes 1 argument")]
    [InlineData("R([1, , 2])", "a value is missing")]
    public void Target_ThatIsAmbiguousOrIncomplete_IsRefused(string target, string cause) =>
        Refusal.Check(() => Targets(target), "f:4", cause);

    [Theory]
    [InlineData("measures: mse, ABias")]
    [InlineData("replications: {mcse: {a-bias: 0.01}}")]
    public void ABias_SaysWhichMeaningItHas(string line) =>
        Assert.Contains("is read as 'mae'", Assert.Single(StudyReader.Parse(Start + line, "f").Notes));

    [Fact]
    public void Sweeps_KeepNamesThatAreAlsoSpellings() => Assert.Equal(
        Targets("R(6) * 4")[0].Key,
        Targets("R(R * h) * mae\nsweep: {R: 2, h: 3, mae: 4, level: 1, measures: 1}")[0].Key);

    private static IReadOnlyList<Estimators.Targets.Target> Targets(string typed) =>
        StudyReader.Parse(Start + "targets: " + typed, "f").Cells[0].Estimators[0].Questions.Targets;
}
