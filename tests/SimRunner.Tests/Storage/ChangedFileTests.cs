using SimFarm.Scenarios;
using SimFarm.SimRunner.Cluster;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.StudyReport;
using SimFarm.SimRunner.Storage;
using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Storage;

/// <summary>A file of a results folder that was damaged or edited never changes what is printed in silence.</summary>
public sealed class ChangedFileTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly List<string> warnings = [];

    private FolderLayout Layout => workspace.Layout();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void FlippedBit_AnywhereInTheSummary_IsNoticedOrChangesNothing(bool isReleased)
    {
        Prepare(isReleased);
        var (manifest, bytes) = (Manifest.Read(Layout), File.ReadAllBytes(Layout.SummaryParquet));
        var sound = StoredSummary.Read(Layout, manifest);
        var states = new List<SummaryState>();

        // A prime step meets every kind of field, and every bit of a byte.
        for (var at = 0; at < bytes.Length; at += 53)
        {
            File.WriteAllBytes(Layout.SummaryParquet, Flipped(bytes, at));
            var read = StoredSummary.Read(Layout, manifest);
            states.Add(read.State);
            Assert.True(read.State != SummaryState.Sound
                || Released.Lines(read.Rows).SequenceEqual(Released.Lines(sound.Rows)));
        }

        Assert.Equal(SummaryState.Sound, sound.State);
        Assert.Contains(isReleased ? SummaryState.Disputed : SummaryState.Damaged, states);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void FlippedBit_InAMeasure_GivesTheRightNumbersFromTheReplications_OrARefusal(bool isReleased, bool hasCsv)
    {
        Prepare(isReleased);
        var rows = Open().Rows;
        var bytes = File.ReadAllBytes(Layout.SummaryParquet);

        // The first such bytes are in the page's statistics, the data follow.
        var mse = rows.Where(row => row.Measures.ContainsKey("mse")).Select(row => row.Measures["mse"].Value)
            .Order().ElementAt(2);
        File.WriteAllBytes(
            Layout.SummaryParquet, Flipped(bytes, bytes.AsSpan().IndexOf(BitConverter.GetBytes(mse)) + 5));
        if (!hasCsv)
        {
            File.Delete(Layout.SummaryCsv);
        }

        Assert.Equal(Released.Lines(rows), Released.Lines(Open().Rows));
        Assert.Contains("summary.parquet", Assert.Single(warnings));
        Directory.Delete(Layout.Replications, recursive: true);
        if (hasCsv)
        {
            Assert.Contains("damaged", Assert.Throws<InputException>(() => Open().Rows).Message);
        }
        else
        {
            Assert.NotEmpty(Open().Rows);
            Assert.Contains("cannot be checked", warnings[^1]);
        }
    }

    [Theory]
    [InlineData("\"level\": 0.95", "\"level\": 0.85")]
    [InlineData("\"seed\": 11", "\"seed\": 12")]
    public void EditedManifest_IsNotBelieved(string from, string to)
    {
        Prepare(isReleased: false);
        workspace.Write("out/manifest.json", workspace.Read("out/manifest.json").Replace(from, to));

        Assert.Contains("manifest.json", Assert.Throws<InputException>(() => Open().Rows).Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Report_BesideAnEditedStudyFile_DoesNotDescribeIt(bool isReleased)
    {
        Prepare(isReleased);
        workspace.Write("out/study.yaml", Released.Study.Replace("draws: 300", "draws: 777"));
        var page = PageHtml.Render(new StudyPage(Open(), []).Build());

        Assert.Contains("was edited after the run", page);
        Assert.All(["777 draws", "draws: 777"], words => Assert.DoesNotContain(words, page));
        Assert.Equal(!isReleased, page.Contains("300 draws"));
    }

    [Fact]
    public void Merge_BesideAnEditedStudyFileOfTheRelease_IsRefused_ButNotForOtherLineEnds()
    {
        workspace.CopyReleased("shards");
        workspace.Write("out/study.yaml", Released.Study.Replace("mild", "strong"));
        var error = Assert.Throws<InputException>(() => Merger.Merge(Open(), TextWriter.Null, default));
        Assert.Contains("not the study that ran", error.Message);

        workspace.Write("out/study.yaml", Released.Study.ReplaceLineEndings("\r\n"));
        Assert.Equal(Released.Lines(Released.Rows), Released.Lines(Open().Rows));
    }

    [Fact]
    public void Run_AfterTheFoldersStudyFileWasEdited_KeepsBothTexts()
    {
        Prepare(isReleased: false);
        workspace.Write("out/study.yaml", "edited");
        workspace.RunHere(Studies.OftenEmpty);

        var earlier = Assert.Single(Directory.GetDirectories(Layout.Earlier));
        Assert.Equal(Released.Study, workspace.Read($"{earlier}/study.yaml"));
        Assert.Equal("edited", workspace.Read($"{earlier}/study-edited.yaml"));
    }

    [Fact]
    public void Merge_OfADamagedPart_NamesItOnce()
    {
        Prepare(isReleased: false);
        var part = Directory.GetFiles(Layout.Replications).MaxBy(path => new FileInfo(path).Length)!;
        var bytes = File.ReadAllBytes(part);
        File.WriteAllBytes(part, Flipped(bytes, bytes.Length / 3));

        Assert.Throws<FailureException>(() => Merger.Merge(Open(), TextWriter.Null, default));

        Assert.Contains("is damaged", Assert.Single(warnings));
    }

    private static byte[] Flipped(byte[] bytes, int at) =>
        [.. bytes[..at], (byte)(bytes[at] ^ (1 << (at % 8))), .. bytes[(at + 1)..]];

    private ResultsFolder Open() => ResultsFolder.Open(Layout.Root, warn: warnings.Add);

    private void Prepare(bool isReleased)
    {
        if (isReleased)
        {
            workspace.CopyReleased("finished");
        }
        else
        {
            workspace.RunHere(Released.Study);
        }
    }
}
