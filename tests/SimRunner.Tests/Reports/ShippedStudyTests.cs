using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Reports.Audit;
using SimFarm.SimRunner.Reports.Comparison;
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
        var rows = ResultsFolder.Open(Repository.PathOf($"results/{paper}")).Rows;
        var dimensions = new Dimensions(rows);
        var file = new PublishedFile(TextTable.Read(Repository.PathOf($"scenarios/published/{paper}.csv")), dimensions);
        List<Judgement> judged = Auditor.Judge(file, new Matcher(file, rows, dimensions), null);
        string[] verdicts = [.. judged.Select(one => $"{one.Verdict}".ToLowerInvariant())];
        Assert.Empty(file.Notes);
        Assert.Equal(Csv.Parse(Read($"results/{paper}/audit.csv")).Select(row => row["verdict"]), verdicts);
        Assert.DoesNotContain("unmatched", verdicts);

        var counts = "holds doubtful differs unstable undefined".Split(' ')
            .Select(verdict => verdicts.Count(verdict.Equals));
        string cells = string.Join(
            " | ", counts.Prepend(verdicts.Length).Select(count => FormattableString.Invariant($"{count:N0}")));
        Assert.Contains($"(../results/{paper}/audit.md) | {cells} |", Read("docs/papers.md"));
    }

    private static string Read(string path) => File.ReadAllText(Repository.PathOf(path)).ReplaceLineEndings("\n");

    private static TheoryData<string> Names(string folder, string pattern) =>
        [.. Directory.GetFiles(Repository.PathOf(folder), pattern).Select(Path.GetFileNameWithoutExtension).Order()];
}
