using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Tests.Support;
using Workspace = SimFarm.SimRunner.Tests.Support.Workspace;

namespace SimFarm.SimRunner.Tests.Engine;

public sealed class SameToTheByteTests : IDisposable
{
    private static readonly string EveryMethod =
        Studies.EveryMethod(Studies.Targets, Studies.Losses, Studies.Intervals);

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void Summary_WithAnyThreads(int threads)
    {
        workspace.RunHere(Studies.Small, threads);
        Assert.Equal(Studies.SmallSummary, workspace.Summary());
    }

    [Fact]
    public void Summary_OfEveryMethodLossAndInterval_InShards()
    {
        workspace.RunHere(EveryMethod, threads: 1, new SimRunner.Engine.Shard(1, 2));
        var rows = workspace.RunHere(EveryMethod, threads: 7).Where(row => row.Failed < row.Replications).ToList();

        Assert.Equal(Studies.EveryMethodSummary, workspace.Summary());
        Assert.Equal(
            MethodCatalog.BuiltIn.All.Where(method => !method.Description.EndsWith(
                "for complete samples", StringComparison.Ordinal)).Select(method => method.Name),
            rows.Select(row => row.Method).Distinct());
        Assert.Empty(Studies.Intervals.Except(rows.Select(row => row.Interval)));
    }

    [Theory]
    [InlineData("DOTNET_MaxVectorTBitWidth", "512", "0")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "128", "0")]
    [InlineData("DOTNET_EnableAVX512", "0", "1")]
    [InlineData("DOTNET_EnableAVX512", "1", "1")]
    public void Summary_WithAnyVectorWidthAndBuild(string variable, string value, string native)
    {
        (workspace.Environment[variable], workspace.Environment["SIMFARM_NATIVE"]) = (value, native);
        workspace.Succeed("run", workspace.Write("study.yaml", EveryMethod), "--out", "out");
        Assert.Equal(Studies.EveryMethodSummary, workspace.Summary());
    }

    [Fact]
    public void Values_WhenCellsAPriorAndAMethodAreAddedBeforeThem()
    {
        static IEnumerable<string> Measures(IEnumerable<SummaryRow> rows) => rows.Select(row =>
            $"{string.Join(' ', row.Design)} {row.Method} {row.Prior} {row.Target} {row.Interval} "
            + string.Join(' ', row.Measures));

        var before = workspace.RunHere(Studies.Small);
        var larger = Studies.Small.Replace("[12, 20]", "[15, 12, 20]").Replace("[mle,", "[lindley, mle,")
            .Replace("priors:\n", "priors:\n  other: {shape: 'gamma(1, 1)', scale: 'gamma(1, 1)'}\n");
        var after = workspace.RunHere(larger, fresh: true);

        Assert.ProperSubset(Measures(after).ToHashSet(), Measures(before).ToHashSet());
    }
}
