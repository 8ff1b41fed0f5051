using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The ranks by one measure of one target in one cell.</summary>
/// <param name="Rivals">One for each of the contest's estimators; null where the cell lacks it.</param>
internal sealed record RankedLine(Measure Measure, SummaryRow?[] Rivals, Rank[] Ranks)
{
    public SummaryRow Example => Rivals.OfType<SummaryRow>().First();

    public MeasureValue? ValueOf(SummaryRow? rival) => rival is null ? null : Measure.Of(rival);

    public Entry Shown(SummaryRow? rival, int? decimals, int? place = null) => ValueOf(rival) is { } value
        ? Digits.Of(value, showError: false, decimals, place, Measure.IsSize)
        : new Entry(Entry.Absent);
}

/// <summary>Each estimator's sum of ranks, and the rank of that sum.</summary>
internal sealed record RankSums(IReadOnlyList<double> Sums, Rank[] Ranks);

internal sealed record RankedCell(List<RankedLine> Lines, RankSums Partial)
{
    public SummaryRow Example => Lines[0].Example;
}

/// <summary>
/// Estimators ranked as papers do it: by each measure and target in each cell, by the sum of those ranks in each cell,
/// and overall by the sum of the cells' ranks.
/// </summary>
/// <param name="Estimators">A row of each.</param>
internal sealed record Contest(List<SummaryRow> Estimators, List<RankedCell> Cells, RankSums Overall)
{
    /// <summary>Null if there is nothing to compare.</summary>
    /// <param name="rows">All of point estimators, or all of intervals at one level.</param>
    public static Contest? Of(Findings findings, List<SummaryRow> rows, IReadOnlyList<Measure> measures)
    {
        static RowLabel Estimator(SummaryRow row) => row.Label with { Target = "" };
        bool HasValue(SummaryRow row) => measures.Any(measure => measure.Of(row) is not null);

        List<SummaryRow> estimators = [.. rows.DistinctBy(Estimator)];
        if (estimators.Count < 2 || !rows.Exists(HasValue))
        {
            return null;
        }

        var repetitions = new Repetitions(findings);
        List<RankedCell> cells = [];
        var overall = Standing.OfRankSums(rows.GroupBy(row => row.Cell).Where(cell => cell.Any(HasValue)).Select(Add));
        return new(estimators, cells, Sums(overall));

        // Only the cell at hand keeps its repetitions.
        Standing Add(IEnumerable<SummaryRow> cell)
        {
            var lines = (
                from measure in measures
                from target in cell.GroupBy(row => row.Target)
                where target.Any(row => measure.Of(row) is not null)
                let own = target.ToLookup(Estimator)
                let rivals = estimators.Select(one => own[Estimator(one)].FirstOrDefault()).ToArray()
                let standing = repetitions.Rank(measure, rivals)
                select (Line: new RankedLine(measure, rivals, Ranks(standing)), Standing: standing)).ToList();
            var partial = Standing.OfRankSums(lines.Select(line => line.Standing));
            cells.Add(new(lines.ConvertAll(line => line.Line), Sums(partial)));
            return partial;
        }
    }

    private static Rank[] Ranks(Standing standing) => [.. standing.Quantities.Select((_, i) => standing.RankOf(i))];

    private static RankSums Sums(Standing standing) => new(standing.Quantities, Ranks(standing));
}
