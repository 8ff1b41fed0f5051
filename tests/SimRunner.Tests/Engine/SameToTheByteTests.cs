using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Engine;

public sealed class SameToTheByteTests : IDisposable
{
    // Unequal sample sizes, failures and a count that fills no whole vector: all that could let one lane affect another.
    private const string EveryMethod = """
        family: weibull
        replications: 77
        theta: {shape: 1.5, scale: 2}
        censoring: {scheme: type-1, n: 8, time: 1.2}
        priors:
          mild: {shape: "gamma(3, 2)", scale: "gamma(2, 1)"}
        methods:
          - mle
          - lindley
          - tierney-kadane
          - quadrature
          - importance: {draws: 300}
          - metropolis: {draws: 400, burn-in: 100}
          - gibbs: {draws: 400, burn-in: 100}
        targets: [shape, reliability(1)]
        losses: [squared, linex(0.5)]
        intervals: [wald, equal-tail, hpd]
        """;

    private static readonly Lazy<string> EveryMethodSummary = new(() => Studies.Clean(EveryMethod));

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

    [Theory]
    [InlineData("DOTNET_MaxVectorTBitWidth", "512", "0")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "128", "0")]
    [InlineData("DOTNET_EnableAVX512", "0", "1")]
    [InlineData("DOTNET_EnableAVX512", "1", "1")]
    public void Summary_WithAnyVectorWidthAndBuild(string variable, string value, string native)
    {
        (workspace.Environment[variable], workspace.Environment["SIMFARM_NATIVE"]) = (value, native);
        workspace.Succeed("run", workspace.Write("study.yaml", EveryMethod), "--out", "out");
        Assert.Equal(EveryMethodSummary.Value, workspace.Summary());
    }

    [Fact]
    public void Figures_WhenCellsAPriorAndAMethodAreAddedBeforeThem()
    {
        static IEnumerable<string> Figures(IEnumerable<SummaryRow> rows) => rows.Select(row =>
            $"{string.Join(' ', row.Design)} {row.Method} {row.Prior} {row.Target} {row.Interval} "
            + string.Join(' ', row.Figures));

        var before = workspace.RunHere(Studies.Small);
        var larger = Studies.Small.Replace("[12, 20]", "[15, 12, 20]").Replace("[mle,", "[lindley, mle,")
            .Replace("priors:\n", "priors:\n  other: {shape: 'gamma(1, 1)', scale: 'gamma(1, 1)'}\n");
        var after = workspace.RunHere(larger, fresh: true);

        Assert.ProperSubset(Figures(after).ToHashSet(), Figures(before).ToHashSet());
    }
}
