using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Sensitivity;

/// <summary>The cells in which an interval under-covers, gathered along a sweep, the worst first.</summary>
internal sealed class LowCoverage(Sweep sweep, Findings findings)
{
    private const int MostRows = 40, MostValues = 8;

    private readonly List<List<SummaryRow>> lines =
    [
        .. sweep.Lines.SelectMany(line => line.SelectMany(cell => cell)
            .Where(findings.Undercovers)
            .GroupBy(row => (row.Label, row.Level), (_, rows) => rows.ToList())).OrderBy(rows => rows.Min(Coverage)),
    ];

    /// <summary>Null if the study has no intervals.</summary>
    public string? Answer()
    {
        if (lines is not [var worst, ..])
        {
            return findings.Rows.Any(row => Measure.Cp.Of(row) is not null)
                ? "No interval clearly under-covers."
                : null;
        }

        SummaryRow lowest = worst.MinBy(Coverage)!;
        string where = Wording.Joined(", ", sweep.Span(lowest, lowest), sweep.Setting(lowest));
        return "An interval clearly under-covers in "
            + $"{Wording.Count(lines.SelectMany(rows => rows).OnePerCell().Count())} "
            + $"of {Wording.Count(sweep.Lines.Sum(line => line.Count), "cell")}. "
            + $"The lowest coverage is {Text(lowest)}, "
            + $"for {Wording.Symbols(lowest.Target)} by {Terminology.Estimator(lowest)}, at {where}.";
    }

    public Table? Tabulate() => lines.Count == 0 ? null : new(
        "The cells in which an interval clearly under-covers.",
        ["Interval", "Target"],
        [new("Cells") { Content = Content.Words }, new("Lowest CP")],
        [.. lines.Take(MostRows).Select(rows => new Row(
            [Terminology.Estimator(rows[0]), Wording.Symbols(rows[0].Target)],
            [new(Cells(rows)), new(Text(rows.MinBy(Coverage)!))]))])
    {
        Remarks = lines.Count > MostRows ? [$"These are the worst {MostRows} of {Wording.Count(lines.Count)}."] : [],
    };

    private static double Coverage(SummaryRow row) => Measure.Cp.In(row).Value;

    private static string Text(SummaryRow row) => Digits.Of(Measure.Cp.In(row), false).Text;

    private string Cells(List<SummaryRow> rows) =>
        (sweep.Setting(rows[0]) is [_, ..] setting ? $"{setting}; " : "") + $"{sweep.Axis.Heading} = "
        + (rows.Count > MostValues
            ? $"{rows.Count} values from {sweep.Values(rows[0], rows[^1])}"
            : Wording.List(rows.Select(sweep.Axis.Label)));
}
