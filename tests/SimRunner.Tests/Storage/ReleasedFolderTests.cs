using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Cluster;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.StudyReport;
using SimFarm.SimRunner.Storage;
using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Storage;

/// <summary>
/// Each test says which numerics version the program is to take for its own, so both cases run in every build.
/// </summary>
public sealed class ReleasedFolderTests : IDisposable
{
    private const int Moved = 1000;
    private const long AllFits = 2 * 2 * 96;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Finished_GivesTheNumbersOfItsCsvFile()
    {
        var lines = Reports.Csv.Parse(File.ReadAllText(Path.Combine(Released.Folder("finished"), "summary.csv")));

        Assert.Equal(
            lines.Select(line => (line["series"], line["mse"], line["cp"])),
            Released.Rows.Select(row => ($"{row.Key.Value.Series}", Text(row, "mse"), Text(row, "cp"))));
        Assert.Contains(Released.Rows, row => row.Failed > 0 && row.Failed < row.Replications);

        static string Text(SummaryRow row, string name) =>
            row.Measures.TryGetValue(name, out var one) ? $"{one.Value}" : "";
    }

    [Fact]
    public void Commands_OnTheFinishedFolder_Succeed_AndNameTheReleaseIfTheNumericsMoved()
    {
        workspace.CopyReleased("finished");
        string[][] commands = [["table", "out"], ["audit", "out", "out/summary.csv", "--brief"]];

        Assert.All(commands, command => Assert.Equal(
            Simulator.NumericsVersion != Released.Numerics,
            workspace.Succeed(command).Error.Contains("SimFarm 1.0.0")));
    }

    [Theory]
    [InlineData("finished", "complete")]
    [InlineData("interrupted", "stopped")]
    [InlineData("shards", "computed, but not summarised")]
    public void Folder_HasAStatusAndAReport_WhichSayWhenTheNumericsMoved(string name, string state)
    {
        workspace.CopyReleased(name);
        foreach (var numerics in (int[])[Released.Numerics, Moved])
        {
            var (folder, status) = (Open(numerics), new StringWriter());
            FolderStatus.Write(folder, status);
            var page = PageHtml.Render(new StudyPage(folder, []).Build());

            Assert.Contains($"State:     {state}", status.ToString());
            Assert.All(["SimFarm 1.0.0", "F(x)|S(x)|H(x)"], words => Assert.Contains(words.Split('|'), page.Contains));
            Assert.All([status.ToString(), page], text =>
                Assert.Equal(numerics == Moved, text.Contains("numerics version 2")));
        }
    }

    [Theory]
    [InlineData("shards", Released.Numerics)]
    [InlineData("shards", Moved)]
    [InlineData("finished", Moved)]
    public void Merge_GivesTheReleasesNumbers_UnderItsName(string name, int numerics)
    {
        workspace.CopyReleased(name);
        Merger.Merge(Open(numerics), TextWriter.Null, default);

        var merged = Open(numerics);
        Assert.Equal(Released.Lines(Released.Rows), Released.Lines(merged.Rows));
        Assert.Equal(("1.0.0", Released.Numerics), (merged.Manifest.ProgramVersion, merged.Manifest.NumericsVersion));
        AssertSeriesHaveOneType(typeof(long));
    }

    [Fact]
    public void Merge_OfUnfinishedWorkAfterTheNumericsMoved_SaysWhichReleaseCanFinishIt()
    {
        workspace.CopyReleased("interrupted");
        var error = Assert.Throws<FailureException>(() => Merger.Merge(Open(Moved), TextWriter.Null, default));

        Assert.Contains("Use SimFarm 1.0.0", error.Message);
    }

    [Theory]
    [InlineData("interrupted")]
    [InlineData("shards")]
    [InlineData("finished")]
    public void Run_WithTheSameNumerics_ResumesAndExtends(string name)
    {
        workspace.CopyReleased(name);
        var (parts, stored) = (workspace.Parts(), workspace.StoredFits());
        var rows = workspace.RunHere(Released.Study, numerics: Released.Numerics);

        Assert.Equal(name == "interrupted", stored < AllFits);
        Assert.Contains($"Computed {AllFits - stored} fits", workspace.Log());
        Assert.Equal(Released.Rows.Select(row => row.Key), rows.Select(row => row.Key));
        if (stored == AllFits || Simulator.NumericsVersion == Released.Numerics)
        {
            Assert.Equal(Released.Lines(Released.Rows), Released.Lines(rows));
        }

        rows = workspace.RunHere(Released.Study.Replace("96", "128"), numerics: Released.Numerics);
        Assert.All(rows, row => Assert.Equal(128, row.Replications));
        Assert.Equal(2 * 2 * 128, workspace.StoredFits());
        Assert.Subset(workspace.Parts().ToHashSet(), parts.ToHashSet());
        AssertSeriesHaveOneType(typeof(long));
    }

    [Fact]
    public void Run_WithTheSameNumerics_CopiesTheReleasesOutputsWhenOneIsTakenAway()
    {
        workspace.CopyReleased("finished");
        var rows = workspace.RunHere(Released.Study.Replace("wald, ", ""), numerics: Released.Numerics);

        Assert.Contains("Computed 0 fits", workspace.Log());
        Assert.Equal(
            Released.Lines(Released.Rows.Where(row => row.Interval != "wald").Select(row => row with { Key = null })),
            Released.Lines(rows.Select(row => row with { Key = null })));
    }

    [Theory]
    [InlineData("interrupted")]
    [InlineData("shards")]
    [InlineData("finished")]
    public void Run_AfterTheNumericsMoved_SaysWhyItRedoesAll_AndKeepsTheOldResultsReadable(string name)
    {
        workspace.CopyReleased(name);
        var before = Released.Lines(Open(Moved).Rows);
        var oldParts = workspace.Parts().Select(Path.GetFileName).Order().ToList();
        workspace.RunHere(Released.Study, numerics: Moved);

        var earlier = Assert.Single(Directory.GetDirectories(workspace.Layout().Earlier));
        Assert.All(
            [
                "SimFarm 1.0.0, with numerics version 2", "every replication is computed again",
                earlier, $"Computed {AllFits}",
            ],
            words => Assert.Contains(words, workspace.Log()));
        Assert.Equal(AllFits, workspace.StoredFits());
        Assert.Equal(before, Released.Lines(ResultsFolder.Open(earlier).Rows));
        Assert.Equal(oldParts, workspace.Parts(earlier).Select(Path.GetFileName).Order());
        AssertSeriesHaveOneType(typeof(double));
    }

    [Fact]
    public void Replay_AfterTheNumericsMoved_ShowsTheStoredFitsUnderTheReleasesName()
    {
        workspace.CopyReleased("finished");
        var (folder, output) = (Open(Moved), new StringWriter());
        Replay.Write(folder, 2, 5, output);

        var stored = folder.Replications(folder.Rows.First(row => row.Cell == 2)).First().Value.Span[4];
        Assert.All(
            [$"{stored:G7}", "SimFarm 1.0.0 (numerics version 2)", "as this release computes them"],
            words => Assert.Contains(words, output.ToString()));
    }

    [Fact]
    public void Summary_WithOtherMeasuresAndStatusesThanOurs_GivesWhatItHas()
    {
        var columns = SummaryParquet.ReadGroups(Path.Combine(Released.Folder("finished"), "summary.parquet")).Single();
        var means = columns["mean"];

        // An earlier release lacks a measure and a status, a later one has more, and a sweep takes a measure's name.
        Assert.All(["rmse", "rmse_mcse", "failed_out_of_range"], name => Assert.True(columns.Remove(name)));
        (columns["mode"], columns["mode_mcse"]) = (means, columns["mean_mcse"]);
        columns.Insert(1, "rmse", [.. means.Select(_ => (object)4.0)]);
        var row = SummaryColumns.ToRows(columns)[0];

        Assert.Equal(["mean", "bias", "mse", "empirical_se", "mode"], row.Measures.Keys);
        Assert.Equal(
            (means[0], new KeyValuePair<string, object>("rmse", 4.0)), (row.Measures["mode"].Value, row.Design[0]));
    }

    private ResultsFolder Open(int numerics) =>
        ResultsFolder.Open(workspace.Layout().Root, warn: Assert.Fail, currentNumerics: numerics);

    private void AssertSeriesHaveOneType(Type type)
    {
        Assert.IsType(type, SummaryParquet.ReadGroups(workspace.Layout().SummaryParquet).First()["series"][0]);
        Assert.All(workspace.Parts(), path => Assert.Equal(type, new Part(path, _ => { }).SeriesType));
    }
}
