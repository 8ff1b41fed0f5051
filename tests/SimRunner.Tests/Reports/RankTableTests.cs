using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Tests.Reports;

public sealed class RankTableTests
{
    private static readonly double[] Errors = Made.Normal(400, seed: 3);

    [Fact]
    public void Ranks_AreSharedAmongEquals_AddedUpInEachCell_AndThenOverall()
    {
        Findings one = Made.Points(("a", Scaled(1)), ("b", Scaled(2)), ("c", Scaled(2)), ("none", Scaled(double.NaN)));
        var rows = one.Rows.Concat(one.Rows.Select(row => row with { Cell = 2 })).ToList();
        var contest = Contest.Of(one with { Rows = rows }, rows, [Measure.Mae, Measure.Mse, Measure.Mre]);

        // The true value is 0, so the MRE is not ranked.
        Assert.Equal([2, 5, 5, 8], contest.Cells[1].Partial.Sums);
        Assert.Equal([2, 5, 5, 8], contest.Overall.Sums);
        Assert.Equal([new(1, 1, 1), new(2.5, 2.5, 2.5), new(2.5, 2.5, 2.5), new Rank(4, 4, 4)], contest.Overall.Ranks);
    }

    [Fact]
    public void SmallLead_IsCertainOnPairedReplications_AndOnlyThere()
    {
        Findings paired = Made.Points(("a", Scaled(1)), ("b", Scaled(1.01)));

        Assert.Equal(new Rank(1, 1, 1), First(paired, Measure.Rmse));
        Assert.Equal(new Rank(1, 1, 2), First(paired with { Replicates = null }, Measure.Rmse));
    }

    [Fact]
    public void Bias_WhoseSignIsInDoubt_HasAnUncertainRank_HoweverSureTheDifference()
    {
        double mean = Errors.Average();
        Findings findings = Made.Points(
            ("a", [.. Errors.Select(error => error - mean)]), ("b", [.. Errors.Select(error => error - mean + 0.01)]));

        Assert.Equal(new Rank(1, 1, 2), First(findings, Measure.Bias));
    }

    [Fact]
    public void EqualEstimators_AreSetApartAboutOneTimeInTwenty()
    {
        int certain = Enumerable.Range(0, 200).Select(seed => Made.Normal(400, seed))
            .Count(both => First(Made.Points(("a", both[..200]), ("b", both[200..])), Measure.Mae).IsCertain);

        // 10 are expected, with a standard deviation of 3.1.
        Assert.InRange(certain, 2, 20);
    }

    [Theory]
    [InlineData("Text", "(1; 1–2)")]
    [InlineData("Markdown", "(1; 1–2)")]
    [InlineData("Latex", "(1; 1")]
    [InlineData("Csv", ",a,overall_rank_sum,1,1,1,2")]
    public void EveryFormat_ShowsTheRange(string format, string expected)
    {
        var chosen = Enum.Parse<TableFormat>(format);
        var request = new TableRequest { Measures = [Measure.Mse], Flat = chosen == TableFormat.Csv };
        var findings = Made.Points(("a", Scaled(1)), ("b", [.. Scaled(1.01).Reverse()]));
        var output = new StringWriter();
        TableWriter.Write(new RankTables(findings, request).Build(), chosen, output);

        Assert.Contains(expected, output.ToString());
    }

    [Fact]
    public void Ranks_ThatDoNotFollowThePrintedValues_SayWhy()
    {
        var request = new TableRequest { Measures = [Measure.Mse] };
        double[] onEasySamples = [.. Errors.Select(error => Math.Abs(error) < 1 ? 1.1 * error : double.NaN)];
        bool SaysWhy(double[] rival) => new RankTables(Made.Points(("a", Errors), ("b", rival)), request).Build()[0]
            .Remarks.Any(remark => remark.Contains("need not follow"));

        Assert.True(SaysWhy(onEasySamples));
        Assert.False(SaysWhy([.. onEasySamples.Select(error => 9 * error)]));
    }

    [Fact]
    public void Caption_OfOneReplication_IsSingular() => Assert.Contains(
        "over 1 replication.",
        new RankTables(Made.Points(("a", [1]), ("b", [2])), new() { Measures = [Measure.Mse] }).Build()[0].Caption);

    [Fact]
    public void ManyEstimators_GetATableForEachTheta_InEvenPieces()
    {
        Findings one = Made.Points([.. Enumerable.Range(1, 9).Select(i => ($"m{i}", Scaled(i)[..8]))]);
        var rows = Enumerable.Range(0, 4).SelectMany(cell => one.Rows.Select(row => row with
        {
            Cell = cell + 1,
            Design = [new("scheme", "complete"), new("n", 10 + (cell % 2)), new("true_alpha", 1.0 + (cell / 2))],
        }));
        List<Table> tables = new RankTables(one with { Rows = [.. rows] }, new() { Measures = [Measure.Mse] }).Build();
        int width = new PlainTable(tables[2], new(tables[2])).Width;

        Assert.Equal(["n", "Measure", "Target"], tables[1].Side);
        Assert.Contains("α = 2", tables[1].Caption);
        Assert.Equal([5, 4], TablePieces.Split(tables[2], width - 1).Select(piece => piece.Columns.Count));
    }

    [Fact]
    public void Footnote_GivesNoMethodTheCausesOfAnother()
    {
        var rows = Enumerable.Range(1, 8).Select(failed => Made.Points(("a", Errors)).Rows[0] with
        {
            Failed = failed,
            FailureReasons = $"{(failed > 4 ? "no moments match" : "it keeps rising as beta → 0")} ({failed})",
        });

        Assert.Equal(
            ["it keeps rising as β → 0.", "no moments match."],
            Caveats.Footnotes(rows).Values.Distinct().Select(note => note.Split(": ")[1]));
    }

    private static double[] Scaled(double factor) => [.. Errors.Select(error => factor * error)];

    private static Rank First(Findings findings, Measure measure) =>
        Contest.Of(findings, [.. findings.Rows], [measure]).Cells[0].Lines[0].Ranks[0];
}
