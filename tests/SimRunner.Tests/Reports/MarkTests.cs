using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Tests.Reports;

/// <summary>Marks and notes say what is so, and of no more than it is so of.</summary>
public class MarkTests
{
    private static readonly double[] Errors = Made.Normal(1000, seed: 1);

    [Fact]
    public void BoldOnALargerValue_IsExplained()
    {
        Findings findings = Made.Points(
            ("picky", [.. Errors.Select(e => Math.Abs(e) > 1 ? double.NaN : 1.1 * e)]), ("honest", Errors));
        Table table = Build(findings, "mse", "failed");
        var (picky, honest) = (table.Rows[0].Entries, table.Rows[1].Entries);

        Assert.Equal((Mark.None, Mark.Best), (picky[0].Mark, honest[0].Mark));
        Assert.StartsWith("The best on the replications that", Assert.Single(honest[0].Notes));
        Assert.Contains(
            "Estimators are compared on the replications in which all of them gave a value.", table.Remarks);
        Assert.Equal([$"0.{Errors.Count(e => Math.Abs(e) > 1)}", "0.000"], [picky[1].Text, honest[1].Text]);
        Assert.Equal(
            Mark.Best, Build(findings with { Replicates = null }, "mse").Rows[0].Entries[0].Mark);
    }

    // The limits are from R's pbinom(misses - 1, count, 0.05, lower.tail = FALSE) < 0.005.
    [Theory]
    [InlineData(0.914, 2000, true)]
    [InlineData(0.88, 100, true)]
    [InlineData(0.89, 100, false)]
    [InlineData(0.930, 1000, true)]
    [InlineData(0.931, 1000, false)]
    [InlineData(0.93, 1_000_000, true)]
    [InlineData(0.945, 1_000_000, false)]
    [InlineData(0, 5, true)]
    public void UnderCoverage_MustBeSignificantAndLargeEnoughToMatter(double coverage, int count, bool isMarked)
    {
        var findings = new Findings([Interval(10, "a", coverage) with { Replications = count }]) { Level = 0.95 };
        Assert.Equal(isMarked, Build(findings, "cp").Footnotes().Exists(note => note.StartsWith("Under-covers")));
        Assert.Equal(isMarked, StudyCaveats.Coverage(findings).Any());
    }

    [Fact]
    public void UnderCoverage_IsToldOfJustTheAffectedCells()
    {
        var rows = from n in Enumerable.Range(1, 4)
                   from target in "a b c".Split(' ')
                   select Interval(10 * n, target, (target, n) is ("a", <= 2) or ("b", 4) ? 0.9 : 0.95);
        Assert.StartsWith(
            "MLE, for a, at n = 10 or 20; for b, at n = 40: Coverage is below 0.94",
            Assert.Single(StudyCaveats.Coverage(new Findings([.. rows]) { Level = 0.95 })));
    }

    [Theory]
    [InlineData("a", "†")]
    [InlineData("alpha", "a")]
    public void FootnoteMark_IsNoNameOfAParameter(string target, string mark) => Assert.Equal(
        mark,
        new Typesetting(Build(new Findings([Interval(10, target, 0.5)]) { Level = 0.95 }, "cp")).Footnotes[0].Letter);

    [Fact]
    public void OneOpenInterval_IsInTheSingular() => Assert.StartsWith(
        "1 of 3 intervals is open: it counts for coverage",
        Caveats.Of(Made.OpenIntervals([0, 0, 2], ("wald", 1, 1)).Rows[0]).First().Text);

    [Fact]
    public void LengthMadeByOneInterval_HasItsNoteAndATableOfMedians()
    {
        SummaryRow row = Made.Intervals(Errors, ("wald", 1.96)).Rows[0] with
        {
            Warning = "a few intervals dominate the average length: see the median length",
        };
        var findings = new Findings([row]);
        List<Table> tables = ChosenTables.Build(findings, new(), TableRequest.UsualFor(findings));
        Assert.Equal([1, 0, 0], tables.SelectMany(table => table.Rows[0].Entries).Select(entry => entry.Notes.Count));
        Assert.StartsWith("Median interval length", tables[1].Caption);
    }

    [Theory]
    [InlineData(7.6123456789e178, 3e177, 4, "7.6e178")]
    [InlineData(9.7e14, 9e14, null, "1.0e15")]
    [InlineData(1234567890123456, null, null, "1.235e15")]
    public void HugeValue_HasOnlyTheDigitsThatAreKnown(double value, double? error, int? decimals, string text) =>
        Assert.Equal(text, Digits.Of(new(value, error), showError: false, decimals, common: 0).Text);

    [Theory]
    [InlineData("Latex", @"5${}\times 10^{14}$ (2.5${}\times 10^{-8}$)")]
    [InlineData("Markdown", "5×10<sup>14</sup> (2.5×10<sup>−8</sup>)")]
    [InlineData("Html", "5×10¹⁴ (2.5×10⁻⁸)")]
    [InlineData("Csv", "5e14")]
    public void PowerOfTen_IsRaisedInPrint(string format, string written)
    {
        using var output = new StringWriter();
        Row row = new(["x1e5"], [new("5e14") { Error = "2.5e−8" }]);
        var table = new Table("", [""], [new("AIL")], [row]);
        if (Enum.TryParse(format, out TableFormat known))
        {
            TableWriter.Write([table], known, output);
        }
        else
        {
            output.Write(HtmlTable.Element(table).Value);
        }

        Assert.Contains(written, output.ToString());
        Assert.Contains("x1e5", output.ToString());
    }

    private static Table Build(Findings findings, params string[] measures) =>
        ChosenTables.Build(findings, new TableChoices { Measures = measures }, new()).Single();

    private static SummaryRow Interval(int n, string target, double coverage) => new(
        n, [new("scheme", "complete"), new("n", n)], "mle", null, target, null, "wald", 1, 2000, 0,
        new Dictionary<string, long>(), new Dictionary<string, MeasureValue> { ["cp"] = new(coverage, 0.005) }, null);
}
