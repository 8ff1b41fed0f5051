using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Cluster;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Cluster;

public sealed class ShardTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Merge_NamesTheMissingShard_AndOfAllThreeIsACleanRun()
    {
        workspace.Write("study.yaml", Studies.Small);
        string[] Shard(int index) => ["run", "study.yaml", "--out", "out", "--shard", $"{index}/3"];
        using (RunningProcess first = workspace.Start(Shard(0)), last = workspace.Start(Shard(2)))
        {
            Assert.Equal((0, 0), (first.Wait().ExitCode, last.Wait().ExitCode));
        }

        var early = workspace.Run("merge", "out");
        Assert.Equal(1, early.ExitCode);
        Assert.Contains("shard 1 of 3 is missing", early.Error);
        Assert.Contains("unfinished", workspace.Read("out/partial.csv"));
        Assert.False(File.Exists(workspace.Layout().SummaryCsv));

        workspace.Succeed(Shard(1));
        workspace.Succeed("merge", "out");
        Assert.Equal((Studies.SmallSummary, 4000), (workspace.Summary(), workspace.StoredFits()));
        Assert.False(File.Exists(workspace.Layout().PartialCsv));
    }

    [Theory]
    [InlineData("1000")]
    [InlineData("20")]
    [InlineData("{min: 100, max: 3000, mcse: {cp: 0.01}}")]
    public void Merge_AfterTheNumberOfShardsChanged_IsACleanRun(string replications)
    {
        var study = Studies.Small.Replace("replications: 1000", $"replications: {replications}");
        workspace.RunHere(study, shard: new Shard(1, 2));
        foreach (var index in Enumerable.Range(0, 5))
        {
            workspace.RunHere(study, shard: new Shard(index, 5));
        }

        Merger.Merge(ResultsFolder.Open(workspace.PathOf("out")), TextWriter.Null, default);
        Assert.Equal(Studies.Clean(study), workspace.Summary());
    }

    [Theory]
    [InlineData(1000, 3)]
    [InlineData(100_000, 7)]
    [InlineData(10_000_000, 500)]
    public void Split_OfOneCell_IsEvenAndCoversEachReplicationOnce(long replications, int shards)
    {
        var workload = new Workload(
            StudyReader.Parse(Studies.OftenEmpty, "study.yaml", new StudyOverrides(replications)));
        var stripes = new ShardSplit(workload, shards).Stripes().ToList();

        var stretches = stripes.ConvertAll(stripe => stripe.Stretch);
        Assert.Equal(
            stretches.Select(one => one.End).Prepend(0), stretches.Select(one => one.First).Append(replications));
        var shares = stripes
            .GroupBy(stripe => stripe.Shard, (_, own) => own.Sum(stripe => stripe.Stretch.Count)).ToList();
        Assert.Equal(shards, shares.Count);
        Assert.InRange(shares.Max() - shares.Min(), 0, 2 * Estimators.Simulation.Simulator.Granule);
    }
}
