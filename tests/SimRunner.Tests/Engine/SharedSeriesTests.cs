using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Engine;

/// <summary>Cells share the work that is the same for them, and no more.</summary>
public sealed class SharedSeriesTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Sweep_OverMoreCellsThanOneBatch_ComputesEachSharedSeriesOnce()
    {
        var rows = workspace.RunHere("""
            family: exponential
            replications: 2
            theta: {scale: {from: 1, to: 2100, step: 1}}
            censoring: {scheme: complete, n: 5}
            sweep: {strength: [1, 2]}
            priors: {mild: {scale: "inverse-gamma(strength, 1)"}}
            methods: [mle, lindley]
            targets: [scale, reliability(1)]
            """);

        Assert.Equal(Enumerable.Range(1, 4200), rows.Select(row => row.Cell).Distinct());
        Assert.Equal(2100 * 3 * 2, workspace.StoredFits());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Cells_ThatStopAtAPrecisionInDifferentBatches_AreEachAsIfRunAlone(int threads)
    {
        // So many rows a cell make a batch of a few dozen cells. All share the MLE, and a strong prior holds a cell up.
        static string Study(string strengths) => $$$"""
            family: exponential
            replications: {min: 64, max: 4000, mcse: {mse: 0.02}}
            theta: {scale: 1}
            censoring: {scheme: complete, n: 20}
            sweep: {strength: {{{strengths}}}}
            priors: {far: {scale: "inverse-gamma(2, strength)"}}
            methods: [mle, quadrature]
            targets: [scale, {{{string.Join(", ", Enumerable.Range(1, 40).Select(i => $"scale + {i}"))}}}]
            """;
        static IEnumerable<(long, long, string)> Measures(IEnumerable<SummaryRow> rows) =>
            rows.Select(row => (row.Key.Value.Series, row.Replications, string.Join(' ', row.Measures)));

        var strengths = Enumerable.Range(1, 60).Select(i => i % 7 == 0 ? i : i / 64.0).ToList();
        var cells = workspace.RunHere(Study($"[{string.Join(", ", strengths)}]"), threads).ToLookup(row => row.Cell);

        int[] compared = [1, 7, 30, 56, 60];
        Assert.True(cells.Sum(cell => cell.Count()) > 2 * 4096);
        Assert.True(cells[56].First().Replications > cells[60].First().Replications);
        Assert.All(compared, cell =>
        {
            using var alone = new Workspace();
            Assert.Equal(Measures(alone.RunHere(Study($"{strengths[cell - 1]}"))), Measures(cells[cell]));
        });
        Assert.Equal(
            cells.SelectMany(cell => cell).GroupBy(row => row.Key.Value.Series)
                .Sum(rows => rows.Max(row => row.Replications)),
            workspace.StoredFits());
    }

    [Fact]
    public void SweptTarget_ThatTheFittedFamilyDoesNotTellApart_HasEachCellsOwnTruth()
    {
        var rows = workspace.RunHere("""
            family: exponential
            generate: weibull
            replications: 10
            theta: {shape: 2, scale: 1}
            censoring: {n: 20}
            sweep: {t: [0.5, 1, 2]}
            targets: [hazard(t)]
            """);

        // That Weibull's hazard is 2t.
        Assert.Equal(
            [1.0, 2, 4], rows.Where(row => row.Interval is null).Select(row => Math.Round(row.Truth.Value, 12)));
    }

    [Fact]
    public void Target_OfAnotherGenerator_KeepsItsWorkWhenItsNumberBecomesASweep()
    {
        const string Study =
            "{family: weibull, generate: lognormal, theta: {meanlog: 0, sdlog: 1}, censoring: {n: 20}, ";
        workspace.RunHere(Study + "replications: 10, targets: [reliability(2)]}");
        workspace.RunHere(Study + "replications: 10, targets: [reliability(t)], sweep: {t: [1, 2]}}");

        Assert.Equal(20, workspace.StoredFits());
    }
}
