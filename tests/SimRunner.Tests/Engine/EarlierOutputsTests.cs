using SimFarm.SimRunner.Cluster;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Engine;

/// <summary>
/// Outputs are copied between versions of a study, which is right only while none depends on another.
/// </summary>
public sealed class EarlierOutputsTests : IDisposable
{
    private const string Bootstrap = """
        family: weibull
        replications: 100
        theta: {shape: 1.5, scale: 2}
        censoring: {scheme: type-1, n: 6, time: 1.2}
        methods: [{mle: {resamples: 20}}]
        targets: [shape, scale]
        intervals: [bootstrap-p]

        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void EveryMethod_AskedOneThingMoreEachTime_EndsAsACleanRun()
    {
        // Each new item goes first, so that in the clean run everything else is computed after it.
        var (targets, losses, intervals) = (Studies.Targets, Studies.Losses, Studies.Intervals);
        for (var count = 1; count <= Math.Max(losses.Length, intervals.Length); count++)
        {
            workspace.RunHere(Studies.EveryMethod(targets[^2..], losses.TakeLast(count), intervals.TakeLast(count)));
        }

        workspace.RunHere(Studies.EveryMethod(targets[1..], losses, intervals));
        workspace.RunHere(Studies.EveryMethod(targets, losses, intervals));

        Assert.Contains("Copied", workspace.Log());
        Assert.Equal(Studies.EveryMethodSummary, workspace.Summary());
    }

    [Theory]
    [InlineData("[shape, scale]", "[scale, shape]", 0, 400)]
    [InlineData("[shape, scale]", "[scale]", 0, 200)]
    [InlineData("[shape, scale]", "[shape, scale, survivor]", 100, 400)]
    [InlineData("[bootstrap-p]", "[wald, bootstrap-p]", 100, 400)]
    [InlineData("methods:", "level: 0.9\nmethods:", 100, 200)]
    public void Edit_CopiesTheOutputsThatItLeavesAsTheyWere(string from, string to, int fits, int copied)
    {
        workspace.RunHere(Bootstrap);
        File.Delete(workspace.PathOf("out/logs/run.log"));
        workspace.RunHere(Bootstrap.Replace(from, to));

        Assert.All(
            [$"Computed {fits} fits", $"Copied {copied} estimates"], words => Assert.Contains(words, workspace.Log()));
        Assert.Equal(Studies.Clean(Bootstrap.Replace(from, to)), workspace.Summary());
    }

    [Fact]
    public void Shards_OfMoreReplicationsAndOutputs_CopyWhatThereIs()
    {
        var larger = Bootstrap.Replace("100", "170").Replace("[bootstrap-p]", "[wald, bootstrap-p]");
        workspace.RunHere(Bootstrap, shard: new Shard(1, 3));
        workspace.RunHere(larger, shard: new Shard(0, 2));
        workspace.RunHere(larger, shard: new Shard(1, 2));
        Merger.Merge(ResultsFolder.Open(workspace.Layout().Root), TextWriter.Null, default);

        Assert.Contains("Copied 128 estimates", workspace.Log());
        Assert.Equal(Studies.Clean(larger), workspace.Summary());
    }

    [Theory]
    [InlineData("[shape, scale]", "[bootstrap-p]", true)]
    [InlineData("[shape, scale, survivor]", "[bootstrap-p]", false)]
    [InlineData("[shape, scale]", "[wald, bootstrap-p]", false)]
    public void Bootstrap_RunsOnlyForOutputsThatNeedIt(string targets, string intervals, bool isNeeded)
    {
        var text = Bootstrap.Replace("[shape, scale]", targets).Replace("[bootstrap-p]", intervals);
        var estimator = Scenarios.Studies.StudyReader.Parse(text, "study.yaml").Cells[0].Estimators[0];
        bool[] lacks = [.. estimator.Outputs.Select(output => output.Target.IsPrediction
            || output.Interval?.Name == "wald" || (isNeeded && output.Target.Text == "scale"))];
        var narrowed = SimRunner.Engine.PartialFit.Narrow(estimator, lacks);

        Assert.Equal(isNeeded, ((Estimators.Methods.PlugInMethod)narrowed.Method.Method).Resamples(narrowed));
    }
}
