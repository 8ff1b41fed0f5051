using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.StudyReport;
using SimFarm.SimRunner.Reports.Tables;
using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Storage;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Reports;

/// <summary>What a study's results say of failures, open intervals and searches that were given the truth.</summary>
public sealed class OutcomeTests : IDisposable
{
    private const string Weibull = """
        family: weibull
        replications: 64
        theta: {shape: 1.5, scale: 2}
        censoring: {scheme: complete, n: 12}

        """;

    private static readonly Reason ShapeUp = ((Reason)Cause.RunsOff).With(0, +1);
    private static readonly Reason ScaleDown = ((Reason)Cause.RunsOff).With(1, -1);

    private readonly Workspace workspace = new();

    public static TheoryData<string> Formats => [.. Enum.GetNames<TableFormat>()];

    public void Dispose() => workspace.Dispose();

    /// <summary>The mean is exp(800).</summary>
    [Fact]
    public void TruthThatOverflows_IsNotCalledDivergent()
    {
        var cell = StudyReader.Parse(
            "{family: lognormal, theta: {meanlog: 0, sdlog: 40}, censoring: {scheme: complete, n: 5}, targets: mean()}",
            "study.yaml").Cells[0];
        var estimator = cell.Estimators[0];
        var tally = new OutputTally(estimator.Outputs[0], cell.Experiment, OutcomeWords.Of(estimator));
        tally.Add(new([1.0], null, null, [Status.Ok], [Cautions.None]), 0, 1);

        Assert.Equal("the target overflows at the true theta (out-of-range)", tally.ToRow().Warning);
    }

    [Fact]
    public void Reason_IsStored_AndReachesTheSummaryTheFootnoteAndReplay()
    {
        var computed = workspace.RunHere(Studies.OftenEmpty)[0];
        var folder = ResultsFolder.Open(workspace.PathOf("out"));
        List<SummaryRow> fromParts = [];
        folder.Summarise(fromParts.AddRange, default);
        var replay = new StringWriter();
        var values = folder.Replications(folder.Rows[0]).First().Value.ToArray();
        Replay.Write(folder, 1, 1 + Array.FindIndex(values, double.IsNaN), replay);

        Assert.All(
            [computed, folder.Rows[0], fromParts[0]],
            row => Assert.Equal($"no unit failed ({computed.Failed})", row.FailureReasons));
        Assert.EndsWith("(no-maximum): no unit failed.", Caveats.Of(folder.Rows[0]).Single().Text);
        Assert.Contains("no unit failed", replay.ToString());
    }

    [Fact]
    public void Reasons_AreCopiedWithTheirOutputs()
    {
        var before = workspace.RunHere(Studies.OftenEmpty)[0];
        var after = workspace.RunHere(Studies.OftenEmpty + "intervals: []")[0];

        Assert.Contains("Computed 0 fits", workspace.Log());
        Assert.Equal($"no unit failed ({before.Failed})", after.FailureReasons);
    }

    [Fact]
    public void CommonestReasons_ComeFirst_AndMergedFootnotesKeepTheirLimits()
    {
        SummaryRow Row(int shapes) => Tally(
            (Status.NoMaximum, ScaleDown, 2), (Status.NoMaximum, ShapeUp, shapes), (Status.Ok, default, 998 - shapes));

        Assert.Equal(
            "Leaves out 7 of 1,000 replications, in which the method failed (no-maximum). The commonest reasons: "
            + "the likelihood keeps rising as shape → ∞ (5); the likelihood keeps rising as scale → 0 (2).",
            Caveats.Of(Row(5)).Single().Text);
        Assert.Equal(
            "Leaves out 5–11 of 1,000 replications, in which the method failed (no-maximum). The commonest reasons: "
            + "the likelihood keeps rising as shape → ∞ (up to 9); the likelihood keeps rising as scale → 0 (up to 2).",
            Caveats.Footnotes(Enumerable.Range(3, 7).Select(Row)).Values.Distinct().Single());
    }

    [Fact]
    public void LocalMaximum_SaysWhereTheLikelihoodIsHigher()
    {
        Assert.EndsWith(
            "only local, since the likelihood keeps rising as shape → ∞",
            Tally((Status.Ok, ShapeUp, 3), (Status.Ok, default, 7)).Warning);
        Assert.EndsWith(
            "only local, most often because the likelihood keeps rising as scale → 0",
            Tally((Status.Ok, ShapeUp, 3), (Status.Ok, ScaleDown, 7)).Warning);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void OpenShare_StandsBesideALength_OnlyWhereSomeAreOpen(string format)
    {
        double[] centres = Made.Normal(200, seed: 1);
        string TableOf(double openAbove, Measure measure) =>
            Print(Made.OpenIntervals(centres, ("mle", 2, openAbove)), format, measure, Measure.Cp);

        Assert.Matches("(?s)(AIL|ail).*(Open|open_share).*(CP|cp).* intervals are open", TableOf(1, Measure.Ail));
        Assert.Matches(@"∞|\\infty|,Inf,", TableOf(-1, Measure.MedianLength));
        Assert.DoesNotContain("open", TableOf(99, Measure.Ail), StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void StartAtTheTruth_IsSaidInEveryFormat_ButNotOfTheSameNumbersTypedByHand()
    {
        var rows = workspace.RunHere(Weibull + "methods: [mle: {start: truth}, mle: {start: {shape: 1.5, scale: 2}}]");
        var folder = ResultsFolder.Open(workspace.PathOf("out"));
        var page = PageHtml.Render(new StudyPage(folder, []).Build());

        Assert.All(rows, row => Assert.Equal(row.Method == "mle(from truth)", Caveats.UsesTruth(row)));
        Assert.All(Enum.GetNames<TableFormat>(), format =>
            Assert.Matches(@"given\s+the\s+true", Print(new Findings(folder.Rows), format, Measure.Bias)));
        Assert.Contains($"For MLE(from truth), {OutcomeWords.UsesTruth}.", page);
        Assert.Contains(
            Standings.Of(new Findings(folder.Rows), Measure.Mse).Remarks,
            remark => remark.Contains(OutcomeWords.UsesTruth));
    }

    [Fact]
    public void SummaryOfARelease_WithoutMedians_SaysHowToGetThem()
    {
        var error = Assert.Throws<InputException>(() => Print(new Findings(Released.Rows), "Text", Measure.MedianBias));
        Assert.Contains("simfarm merge", error.Message);
    }

    [Fact]
    public void SweepWithTheNameOfALaterColumn_KeepsIt()
    {
        workspace.RunHere(Weibull + "sweep: {median_length: 2}\ntargets: [reliability(median_length)]");
        var row = ResultsFolder.Open(workspace.PathOf("out"), warn: Assert.Fail).Rows[1];

        Assert.Contains(new("median_length", 2.0), row.Design);
        Assert.Equal(
            ["ail", "cp", "mean_lower", "mean_upper", "open_share", "miss_below", "miss_above"], row.Measures.Keys);
    }

    private static string Print(Findings findings, string format, params Measure[] measures)
    {
        var (output, chosen) = (new StringWriter(), Enum.Parse<TableFormat>(format));
        var request = new TableRequest { Measures = measures, Flat = chosen == TableFormat.Csv };
        TableWriter.Write(new ResultTables(findings, request).Build(), chosen, output);
        return output.ToString();
    }

    /// <summary>A usable estimate with a reason is taken for a local maximum.</summary>
    private static SummaryRow Tally(params (Status Status, Reason Reason, int Count)[] kinds)
    {
        var cell = StudyReader.Parse(Weibull, "study.yaml").Cells[0];
        var all = kinds.SelectMany(kind => Enumerable.Repeat(kind, kind.Count)).ToArray();
        var column = new OutputColumn(
            [.. all.Select(_ => 1.0)], null, null, [.. all.Select(one => one.Status)],
            [.. all.Select(one => one is (Status.Ok, { Code: > 0 }, _) ? Cautions.HigherElsewhere : default)])
        {
            Reasons = [.. all.Select(one => one.Reason)],
        };
        var estimator = cell.Estimators[0];
        var tally = new OutputTally(estimator.Outputs[0], cell.Experiment, OutcomeWords.Of(estimator));
        tally.Add(column, 0, all.Length);
        return tally.ToRow();
    }
}
