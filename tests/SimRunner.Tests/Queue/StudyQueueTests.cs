using Serilog.Core;
using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.SimRunner.Queue;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Queue;

public sealed class StudyQueueTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly Meddler meddler = new();
    private readonly StudyQueue queue;

    public StudyQueueTests()
    {
        var options = new QueueOptions(
            workspace.PathOf("queue"),
            workspace.PathOf("results"),
            Estimators.Methods.MethodCatalog.BuiltIn.With(new UserMethod(meddler)),
            error => error.Message);
        Directory.CreateDirectory(options.Folder);
        queue = new StudyQueue(options, threads: 1, TextWriter.Null, Logger.None, Logger.None);
    }

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("a.yaml", "b.yaml", "seed: 2")]
    [InlineData("a.yaml", "b.yaml", "replications: 20")]
    [InlineData("same.yaml", "same.yml", "replications: 20")]
    [InlineData("same.yaml", "same.yaml", "seed: 2")]
    [InlineData("same.yaml", "same.yaml", "replications: 5")]
    public void AnotherStudyOfTheSameName_GetsAFolderOfItsOwn(string first, string second, string change)
    {
        Serve(first, "name: same\n" + Study());
        var summary = workspace.Read("results/same/summary.csv");
        Serve(second, "name: same\n" + Study(change));

        Assert.Equal(summary, workspace.Read("results/same/summary.csv"));
        Assert.Contains(change, workspace.Read("results/same-2/study.yaml"));
        Assert.NotEqual(summary, workspace.Read("results/same-2/summary.csv"));
    }

    [Theory]
    [InlineData("seed: 1")]
    [InlineData("replications: 20")]
    [InlineData("methods: [meddler, mle]")]
    public void TheSameFile_AgainOrExtended_KeepsItsFolder(string change)
    {
        Serve("a.yaml", Study());
        Serve("a.yaml", Study(change));

        Assert.Equal(["a"], Names("results"));
        Assert.Equal(Study(change), workspace.Read("results/a/study.yaml"));
        Assert.Equal(["a-2.yaml", "a.yaml"], Names("queue/done"));
    }

    [Fact]
    public void FolderOfOtherFiles_IsLeftAlone()
    {
        workspace.Write("results/a/notes.txt", "mine");
        Serve("a.yaml", Study());

        Assert.Equal(["notes.txt"], Names("results/a"));
        Assert.True(File.Exists(workspace.PathOf("results/a-2/summary.csv")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void File_ChangedWhileItRan_WithItsLengthAndTimeKept_RunsAgain(bool isLink)
    {
        var path = workspace.Write(isLink ? "elsewhere.yaml" : "queue/a.yaml", Study());
        if (isLink)
        {
            File.CreateSymbolicLink(workspace.PathOf("queue/a.yaml"), "../elsewhere.yaml");
        }

        var written = File.GetLastWriteTimeUtc(path);
        meddler.Once = () =>
        {
            File.WriteAllText(path, Study("seed: 2"));
            File.SetLastWriteTimeUtc(path, written);
        };
        TakeAll();
        Assert.Equal(["a.yaml"], Names("queue"));

        TakeAll();
        Assert.Empty(queue.Waiting());
        Assert.Equal(Study("seed: 2"), workspace.Read("queue/done/a.yaml"));
        Assert.Equal(Study("seed: 2"), workspace.Read("results/a/study.yaml"));
    }

    [Fact]
    public void File_TakenAwayWhileItRan_KeepsItsResults()
    {
        meddler.Once = () => File.Delete(workspace.PathOf("queue/a.yaml"));
        Serve("a.yaml", Study());
        Serve("a.yaml", Study("seed: 2"));

        Assert.Equal(Study(), workspace.Read("results/a/study.yaml"));
    }

    [Theory]
    [InlineData("x", 250)]
    [InlineData("統", 83)]
    public void Files_WithTheLongestNames_AreFiledLikeAnyOther(string letter, int count)
    {
        var name = string.Concat(Enumerable.Repeat(letter, count)) + ".yaml";
        Array.ForEach(["family: weibul", "family: gama", Study(), Study("seed: 2")], text => Serve(name, text));

        Assert.Equal(["done", "failed"], Names("queue"));
        Assert.Equal((4, 2, 2), (Names("queue/failed").Length, Names("queue/done").Length, Names("results").Length));
    }

    [SkippableFact]
    public void Entries_ThatCannotBeRead_AreSetAside()
    {
        workspace.RunProgram(OutsideProgram.Require("mkfifo"), "queue/pipe.yaml");
        File.CreateSymbolicLink(workspace.PathOf("queue/nowhere.yaml"), "gone");
        File.CreateSymbolicLink(workspace.PathOf("queue/loop.yaml"), "loop.yaml");
        Serve("empty.yaml", "");

        Assert.Equal(["failed"], Names("queue"));
        Assert.Equal(8, Names("queue/failed").Length);
    }

    [Fact]
    public void File_ThatCannotBeMoved_IsPassedOverUntilItChanges()
    {
        workspace.Write("queue/failed", "a file in the folder's place");
        var bad = workspace.Write("queue/bad.yaml", "family: weibul");
        Serve("good.yaml", Study());

        Assert.Equal(["good.yaml"], Names("queue/done"));
        Assert.Empty(queue.Waiting());
        Assert.Equal([bad], queue.Stuck);

        Serve("bad.yaml", Study());
        Assert.Equal(["bad.yaml", "good.yaml"], Names("queue/done"));
        Assert.Empty(queue.Stuck);
    }

    private static string Study(string change = "seed: 1")
    {
        string[] lines =
        [
            change, "seed: 1", "replications: 10", "methods: [meddler]", "family: exponential", "theta: {scale: 1}",
            "censoring: {scheme: complete, n: 5}",
        ];
        return string.Join('\n', lines.DistinctBy(line => line.Split(':')[0]).Order());
    }

    private void Serve(string name, string text)
    {
        workspace.Write($"queue/{name}", text);
        TakeAll();
    }

    private void TakeAll() => queue.Waiting().ForEach(file => queue.Take(file, default));

    private string[] Names(string folder) => [.. Directory.GetFileSystemEntries(workspace.PathOf(folder))
        .Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    /// <summary>Does something in the middle of a run.</summary>
    private sealed class Meddler : IEstimator
    {
        public Action? Once { get; set; }

        public string Name => "meddler";

        public string Description => "The first failure.";

        public double[]? Estimate(IReadOnlyList<Observation> sample, IFamily family)
        {
            Once?.Invoke();
            Once = null;
            return [sample[0].Lower];
        }
    }
}
