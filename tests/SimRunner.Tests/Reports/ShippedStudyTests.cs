using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Reports;

/// <summary>Holds scenarios/, results/ and docs/papers.md to each other.</summary>
public class ShippedStudyTests
{
    public static TheoryData<string> Studies { get; } = Names("scenarios", "*.yaml");

    public static TheoryData<string> Papers { get; } = Names("scenarios/published", "*.csv");

    [Theory]
    [MemberData(nameof(Studies))]
    public void Study_IsAcceptedWithoutRemarks(string name) =>
        Assert.Empty(StudyReader.Read(Repository.PathOf($"scenarios/{name}.yaml")).Notes);

    [Theory]
    [MemberData(nameof(Papers))]
    public void Results_AreOfTheShippedStudyAndCountedRightInTheManual(string paper)
    {
        Assert.Equal(Read($"scenarios/{paper}.yaml"), Read($"results/{paper}/study.yaml"));
        using var workspace = new Workspace();
        string[] command =
            ["audit", Repository.PathOf($"results/{paper}"), Repository.PathOf($"scenarios/published/{paper}.csv")];
        string[] verdicts =
            [.. Csv.Parse(workspace.Succeed([.. command, "--format", "csv"]).Output).Select(row => row["verdict"])];
        Assert.Equal(Csv.Parse(Read($"results/{paper}/audit.csv")).Select(row => row["verdict"]), verdicts);
        Assert.DoesNotContain("unmatched", verdicts);

        var counts = "holds doubtful differs unstable undefined".Split(' ').Select(verdict => verdicts.Count(verdict.Equals));
        string cells = string.Join(
            " | ", counts.Prepend(verdicts.Length).Select(count => FormattableString.Invariant($"{count:N0}")));
        Assert.Contains($"(../results/{paper}/audit.md) | {cells} |", Read("docs/papers.md"));
    }

    private static string Read(string path) => File.ReadAllText(Repository.PathOf(path)).ReplaceLineEndings("\n");

    private static TheoryData<string> Names(string folder, string pattern) =>
        [.. Directory.GetFiles(Repository.PathOf(folder), pattern).Select(Path.GetFileNameWithoutExtension).Order()];
}
