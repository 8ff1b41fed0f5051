using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Engine;

public sealed class EfficiencyTests : IDisposable
{
    // The MLE is shared by the cells of the sweep, and their references are not.
    private const string Study = """
        family: exponential
        theta: {scale: 2}
        censoring: {scheme: complete, n: 5}
        sweep: {c: [2, 4]}
        priors: {p: {scale: power(-c)}}
        methods: [mle, tierney-kadane]
        intervals: []
        reference: TK

        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Summary_IsTheSameOnAnyThreadsAndShards_AndAgreesWithTheStoredReplications()
    {
        const string Long = Study + "replications: 9000";
        workspace.RunHere(Long, threads: 1, new Shard(1, 3));
        var rows = workspace.RunHere(Long, threads: 5);
        var anew = StudyFindings.Of(ResultsFolder.Open(workspace.Layout().Root)).WithEfficiencies("tierney-kadane");

        Assert.Equal(Studies.Clean(Long), workspace.Summary());
        Assert.Equal(anew.Rows.Select(Measure.Efficiency.Of), rows.Select(Measure.Efficiency.Of));
        Assert.Equal(anew.Reference, Efficiencies.ReferenceIn(rows));
        Assert.Equal(
            rows[3].Measures["mse"].Value / rows[2].Measures["mse"].Value,
            rows[2].Measures["relative_efficiency"].Value,
            tolerance: 1e-12); // The same sums, added in another way.
    }

    [Fact]
    public void Stopping_WaitsForTheEfficiencyOfEachCell()
    {
        var rows = workspace.RunHere(Study + "replications: {min: 100, max: 50000, mcse: {Efficiency: 0.05}}");

        Assert.All(rows, row => Assert.InRange(Measure.Efficiency.Of(row).Value.Mcse.Value, 0, 0.05));

        // With c = 2 the posterior mean is the MLE, so that cell ends at once while the other goes on.
        Assert.Equal(100, rows[0].Replications);
        Assert.InRange(rows[^1].Replications, 101, 49_999);
    }
}
