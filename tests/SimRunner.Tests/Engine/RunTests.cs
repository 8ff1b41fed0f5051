using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Engine;

public sealed class RunTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Run_OfTwoStudies_FillsAFolderForEachAndPrintsTablesAndFailures()
    {
        workspace.Write("small.yaml", Studies.Small);
        workspace.Write("empty.yaml", Studies.OftenEmpty);
        var outcome = workspace.Succeed("run", "small.yaml", "empty.yaml");

        Assert.Equal(Studies.SmallSummary, workspace.Summary("results/small"));
        Assert.Equal(Studies.OftenEmpty, workspace.Read("results/empty/study.yaml"));
        Assert.Contains("\"seed\": 7", workspace.Read("results/small/manifest.json"));
        Assert.Contains("Computed 4,000 fits", workspace.Read("results/small/logs/run.log"));
        Assert.All(["MSE", "no-maximum", "summary.csv"], word => Assert.Contains(word, outcome.Output));
        Assert.Contains("Computed 4,000 fits", outcome.Error);
        Assert.DoesNotContain('\e', outcome.Error);
    }

    [Theory]
    [InlineData("bad.yaml:2", "good.yaml", "bad.yaml")]
    [InlineData("--threads", "good.yaml", "--threads", "0")]
    [InlineData("--thread", "good.yaml", "--thread", "2")]
    [InlineData("count from 0", "good.yaml", "--shard", "3/3")]
    [InlineData("other shards", "good.yaml", "--shard", "1/3", "--fresh")]
    [InlineData("share a folder", "good.yaml", "good.yaml")]
    [InlineData("left alone", "good.yaml", "--out", ".", "--fresh")]
    public void Run_WithBadInput_ExitsWithTwoAndWritesNothing(string cause, params string[] arguments)
    {
        workspace.Write("good.yaml", Studies.Small);
        workspace.Write("bad.yaml", Studies.Small.Replace("replications", "replicatoins"));
        var outcome = workspace.Run(["run", .. arguments]);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(cause, outcome.Error);
        Assert.Equal(2, Directory.GetFileSystemEntries(workspace.Root).Length);
    }

    [Fact]
    public void SummaryCsv_OfAPriorNamedLikeAFormula_KeepsItTextForSpreadsheets()
    {
        var rows = workspace.RunHere(Studies.Small.Replace("mild:", "'=SUM(1,2)':").Replace("1000", "10"));

        Assert.Equal("=SUM(1,2)", rows[^1].Prior);
        Assert.Contains(",\"'=SUM(1,2)\",", workspace.Summary());
    }

    [Fact]
    public void ManyCells_ThatFinishOutOfOrder_AreWrittenInOrderAndCounted()
    {
        // Cells share their samples with those two further on, and the rows take more than one batch and one read.
        workspace.Write("study.yaml", """
            family: exponential
            replications: 40
            sweep: {c: {from: 1, to: 1500}, unit: [1, 2]}
            theta: {scale: unit}
            censoring: [{scheme: type-1, n: 5, time: 0.2}, {scheme: complete, n: 30}]
            """);
        var output = workspace.Succeed("run", "study.yaml", "--out", "out").Output;
        var rows = Reports.Csv.Parse(workspace.Summary());

        Assert.Equal(Enumerable.Range(2, 12_000).Select(row => $"{row / 2}"), rows.Select(row => row["cell"]));
        Assert.All(rows, row => Assert.Equal(row["unit"], row["truth"]));
        Assert.Contains("12 of 6,000 cells", output);
        Assert.Contains(
            $"no-maximum for {rows.Sum(row => int.Parse(row["failed"], null)):N0} of 480,000 estimates", output);
        Assert.Contains("in cells 1-3000:", output);
        Assert.Empty(Directory.GetFiles(workspace.Layout().Locks, "*.rows"));
    }

    [Fact]
    public void Check_TriesAChainThatIsNearlyAllBurnIn_AtShorterLengths()
    {
        workspace.Write("study.yaml", """
            family: exponential
            theta: {scale: 1}
            censoring: {scheme: complete, n: 5}
            priors: {p: {scale: 'gamma(2, 2)'}}
            methods: [{metropolis: {draws: 10000000, burn-in: 9999950}}]
            replications: 1
            """);
        Assert.Matches(@"Time: +about \d", workspace.Succeed("check", "study.yaml").Output);
    }

    [Fact]
    public void Check_ListsCellsTimeAndDisk_AndWritesNothing()
    {
        workspace.Write("study.yaml", Studies.OftenEmpty.Replace("n: 5", "n: [5, 77]"));
        var output = workspace.Succeed("check", "study.yaml", "--replications", "1e5").Output;

        Assert.Contains("2 cells × 1 estimator × 100,000 replications", output);
        Assert.Matches(@"2 +type-1 +77", output);
        Assert.Matches(@"Time: +about \d.*\nDisk: +about \d", output);
        Assert.Single(Directory.GetFileSystemEntries(workspace.Root));
    }

    [Fact]
    public void Measures_OfTheExponentialMle_MatchTheory()
    {
        // The estimate is the scale times a gamma(r) variable over r.
        var row = workspace.RunHere("""
            family: exponential
            replications: 50000
            theta: {scale: 2}
            censoring: {scheme: type-2, n: 15, r: 10}
            """)[0];

        Assert.InRange(row.Measures["bias"].Value / row.Measures["bias"].Mcse.Value, -4, 4);
        Assert.InRange((row.Measures["mse"].Value - 0.4) / row.Measures["mse"].Mcse.Value, -4, 4);
        Assert.Null(row.Warning);
    }

    [Fact]
    public void Failures_AreCountedByReason_AndWarnedOf()
    {
        var row = workspace.RunHere(Studies.OftenEmpty)[0];

        var share = Math.Exp(-1);
        Assert.InRange((row.Failed - (2000 * share)) / Math.Sqrt(2000 * share * (1 - share)), -4, 4);
        Assert.Equal((2000, row.Failed), (row.Replications, row.Failures["no-maximum"]));
        Assert.Contains("replications failed (no-maximum)", row.Warning);
    }

    [Fact]
    public void Warning_OfAnEstimatorWithInfiniteVariance_SaysThatAFewReplicationsDominate()
    {
        var rows = workspace.RunHere("""
            family: power
            replications: 10000
            theta: {alpha: 1.5, sigma: 2}
            censoring: {scheme: doubly, n: 10, r: 3, s: 5}
            targets: [alpha]
            """);

        Assert.Contains("dominate the MSE", rows[0].Warning);
    }

    [Fact]
    public void Warning_OfShortChains_SaysThatTheEffectiveSizeIsLow()
    {
        var rows = workspace.RunHere(Studies.Small.Replace("draws: 400", "draws: 200"));

        Assert.All(rows, row => Assert.Equal(row.Prior is not null, row.Warning?.Contains("effective") ?? false));
    }

    [Fact]
    public void Precision_StopsEachCellAtItsOwnCount_WithTheValuesOfThatCount()
    {
        const string Study = """
            family: exponential
            replications: {min: 200, max: 20000, mcse: {bias: 0.01}}
            theta: {scale: [0.1, 2, 50]}
            censoring: {scheme: complete, n: 10}

            """;
        var rows = workspace.RunHere(Study).Where(row => row.Interval is null).ToList();

        // The middle cell needs (2² / 10) / 0.01² = 4,000, and counts are judged a fifth apart.
        Assert.Equal((200, 20000), (rows[0].Replications, rows[2].Replications));
        Assert.InRange(rows[1].Replications, 3500, 5500);
        Assert.InRange(rows[1].Measures["bias"].Mcse.Value, 0, 0.01);
        Assert.Contains("still above 0.01", rows[2].Warning);

        var stopped = workspace.Summary();
        var fixedCount = workspace.RunHere(
            Study.Replace("{min: 200, max: 20000, mcse: {bias: 0.01}}", $"{rows[1].Replications}"));
        Assert.Equal(rows[1].Measures, fixedCount.First(row => row.Cell == 2).Measures);
        workspace.RunHere(Study, threads: 1);
        Assert.Equal(stopped, workspace.Summary());
    }

    [Fact]
    public void Run_OfOneShortCellOnManyThreads_HasABlockForEach()
    {
        workspace.RunHere(
            Studies.Small.Replace("[12, 20]", "20").Replace("mle, ", "").Replace("400", "4000"), threads: 16);

        var groups = workspace.Parts().SelectMany(path => new SimRunner.Storage.Part(path, _ => { }).Groups);
        Assert.InRange(groups.Sum(blocks => blocks.Length), 16, 32);
        Assert.Equal(1000, workspace.StoredFits());
    }

    [Fact]
    public void Replications_AddUpToTheSummary()
    {
        var row = workspace.RunHere(Studies.OftenEmpty)[0];
        using var text = new StringWriter();
        SimRunner.Reports.ReplicationList.Write(
            SimRunner.Engine.ResultsFolder.Open(workspace.PathOf("out")), [row], text);
        string[][] lines = [.. text.ToString().TrimEnd().Split(text.NewLine).Skip(1).Select(line => line.Split(','))];
        var estimates = lines.ToLookup(cells => cells[11], cells => cells[8]);

        Assert.Equal(
            Enumerable.Range(1, (int)row.Replications).Select(number => $"{number}"), lines.Select(cells => cells[6]));
        Assert.Equal(Enumerable.Repeat("", (int)row.Failed), estimates["no-maximum"]);

        // Only the order of the additions differs.
        Assert.Equal(row.Measures["mean"].Value, estimates["ok"].Average(one => double.Parse(one, null)), 1e-12);
    }

    [Fact]
    public void Replay_ShowsTheSampleAndWhyItsFitFailed()
    {
        var row = workspace.RunHere(Studies.OftenEmpty)[0];
        var values = SimRunner.Engine.ResultsFolder.Open(workspace.PathOf("out")).Replications(row)
            .First().Value.ToArray();
        string Replay(int index) =>
            workspace.Succeed("replay", "out", "--cell", "1", "--replication", $"{index + 1}").Output;

        var failed = Replay(Array.FindIndex(values, 40, double.IsNaN));
        Assert.All(["0.2,,5", "no-maximum", "to the bit"], word => Assert.Contains(word, failed));

        var sound = Array.FindIndex(values, 40, double.IsFinite);
        Assert.All([$"{values[sound]:G7}", "to the bit"], word => Assert.Contains(word, Replay(sound)));
        Assert.Equal(2, workspace.Run("replay", "out", "--cell", "2", "--replication", "1").ExitCode);
    }
}
