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

    private static double[] Scaled(double factor) => [.. Errors.Select(error => factor * error)];

    private static Rank First(Findings findings, Measure measure) =>
        Contest.Of(findings, [.. findings.Rows], [measure]).Cells[0].Lines[0].Ranks[0];
}
