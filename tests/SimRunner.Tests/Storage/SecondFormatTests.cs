using SimFarm.Scenarios;
using SimFarm.SimRunner.Cluster;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Reports;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Storage;

/// <summary>
/// A folder that the first release of format 2 wrote, with sweeps named as later columns are. Never make it again.
/// </summary>
public sealed class SecondFormatTests : IDisposable
{
    private readonly Workspace workspace = new();

    public SecondFormatTests() => workspace.CopyFolder(Repository.PathOf("tests/SimRunner.Tests/Storage/format-2"));

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Folder_OpensWhole_AndSaysHowToGetTheNewMeasures()
    {
        Findings findings = StudyFindings.Of(Open());

        Assert.Equal(
            Csv.Parse(workspace.Summary()).Select(line => line["median_bias"] + line["median_length"]),
            findings.Rows.Select(row => $"{(Measure.MedianBias.Of(row) ?? Measure.MedianLength.Of(row))?.Value}"));
        Assert.All(findings.Rows, row => Assert.Null(row.Level));
        Assert.Equal([Measure.Bias, Measure.Mse], RankTables.UsualMeasures(findings));
        Assert.NotNull(Measure.Efficiency.Of(findings.WithEfficiencies("mps").Rows[0]));
        Assert.Contains(
            "simfarm merge", Assert.Throws<InputException>(() => findings.CheckStored([Measure.Mae])).Message);
    }

    [Fact]
    public void Merge_OnlyAppendsColumns_AndLeavesTheSweepsTheirNames()
    {
        string[] before = workspace.Summary().TrimEnd().Split('\n');
        Merger.Merge(Open(), TextWriter.Null, default);

        Assert.All(
            before.Zip(workspace.Summary().Split('\n')), line => Assert.StartsWith(line.First + ",", line.Second));
        var first = Csv.Parse(workspace.Summary())[0];
        Assert.Equal(("1", "2"), (first["level"], first["mre"]));
        Assert.Equal(first.Number("mae"), Measure.Mae.Of(Open().Rows[0]).Value.Value);
    }

    private ResultsFolder Open() => ResultsFolder.Open(workspace.Layout().Root, warn: Assert.Fail);
}
