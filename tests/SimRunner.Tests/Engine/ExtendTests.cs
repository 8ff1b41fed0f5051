using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Engine;

public sealed class ExtendTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Summary_ExtendedFrom1000To2000_IsThatOfACleanRun()
    {
        workspace.Succeed("run", workspace.Write("study.yaml", Studies.Small), "--out", "out");
        var outcome = workspace.Succeed("run", "study.yaml", "--out", "out", "--replications", "2000");

        Assert.Contains("Computed 4,000 fits", outcome.Error);
        Assert.Equal(
            Studies.Clean(Studies.Small.Replace("replications: 1000", "replications: 2000")), workspace.Summary());
    }

    [Theory]
    [InlineData("[12, 20]", "[12, 16, 20]", 2000)]
    [InlineData("[mle,", "[lindley, mle,", 2000)]
    [InlineData("priors:\n", "priors:\n  other: {shape: 'gamma(1, 1)', scale: 'gamma(1, 1)'}\n", 2000)]
    [InlineData("replications: 1000", "replications: 333", 0)]
    [InlineData("mild:", "renamed:", 0)]
    [InlineData("seed: 7", "seed: 8", 4000)]
    [InlineData("seed: 7", "seed: 7\nlevel: 0.9", 4000)]
    [InlineData("gamma(3, 2)", "gamma(3, 2.5)", 2000)]
    [InlineData("burn-in: 100", "burn-in: 120", 2000)]
    [InlineData("weibull", "{parameters: {shape: positive, scale: positive}, cdf: 1 - exp(-x^shape / scale)}", 4000)]
    public void Edit_ComputesOnlyWhatIsMissing_MixesInNothingStale_AndDeletesNothing(
        string from, string to, long newFits)
    {
        var edited = Studies.Small.Replace(from, to);
        workspace.RunHere(Studies.Small);
        workspace.RunHere(edited);

        Assert.Equal(Studies.Clean(edited), workspace.Summary());
        Assert.Equal(4000 + newFits, workspace.StoredFits());
        var earlier = Assert.Single(Directory.GetDirectories(workspace.Layout().Earlier));
        Assert.Equal(Studies.SmallSummary, workspace.Summary(earlier));

        workspace.RunHere(Studies.Small);
        Assert.Equal((Studies.SmallSummary, 4000 + newFits), (workspace.Summary(), workspace.StoredFits()));
    }

    [Theory]
    [InlineData(
        "replications: 2000", "replications: 300", "will use only 300. The others stay stored: --replications 2000")]
    [InlineData(
        "replications: 2000", "replications: {min: 100, max: 9000, mcse: {cp: 0.1}}", "will use only 100 to 9,000")]
    [InlineData("2000\nseed: 7", "300\nseed: 7\ntargets: [reliability(1)]", "had 2,000 replications")]
    [InlineData("seed: 7", "seed: 8", "--seed 7 brings the earlier ones back")]
    [InlineData("n: [5, 6]", "n: 5", "had 2 cells")]
    public void Run_WhoseSummaryHasLessThanTheLast_SaysSo(string from, string to, string warning)
    {
        var study = Studies.OftenEmpty.Replace("n: 5", "n: [5, 6]");
        workspace.RunHere(study.Replace("2000", "200"));
        workspace.RunHere(study);
        Assert.DoesNotContain("warning", workspace.Log());

        workspace.RunHere(study.Replace(from, to));
        Assert.Contains(warning, workspace.Log());
    }

    [Fact]
    public void OtherNumerics_ShareNoSeries()
    {
        var study = StudyReader.Parse(Studies.Small, "study.yaml");
        IEnumerable<long> Keys(int version) =>
            new Workload(study, numericsVersion: version).Series.Select(series => series.Key);

        Assert.Equal(8, Keys(Simulator.NumericsVersion).Union(Keys(Simulator.NumericsVersion + 1)).Count());
    }

    [Fact]
    public void Fresh_DeletesOurEarlierWork_ButNotTheUsersNotes()
    {
        workspace.RunHere(Studies.OftenEmpty);
        workspace.Write("out/notes.txt", "mine");
        workspace.RunHere(Studies.Small, fresh: true);

        Assert.Equal((4000, "mine"), (workspace.StoredFits(), workspace.Read("out/notes.txt")));
    }

    [Theory]
    [InlineData("summary.csv", "a,b")]
    [InlineData("manifest.json", """{"format": "another program's"}""")]
    public void ForeignFolder_IsLeftAlone_EvenWithFresh(string file, string text)
    {
        workspace.Write($"out/{file}", text);

        Assert.Throws<InputException>(() => workspace.RunHere(Studies.Small, fresh: true));
        Assert.Equal(text, File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(workspace.PathOf("out")))));
    }
}
