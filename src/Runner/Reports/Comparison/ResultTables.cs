using SimFarm.Scenarios;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The tables of a study: one for the point estimators and one for the intervals.</summary>
internal sealed class ResultTables(Findings findings, TableRequest request)
{
    private readonly Dimensions dimensions = new(findings.Rows);

    public List<Table> Build()
    {
        List<Dimension> split = [.. request.Split.SelectMany(name => dimensions.Expand(name, "--split"))];
        List<SummaryRow> rows = Filter.Apply(findings.Rows, request.Where);
        bool byMeasure = split.Remove(Dimension.OfMeasures);
        List<Table> tables =
        [
            .. from measures in request.Measures.Distinct().GroupBy(measure =>
                   request.Flat ? "" : byMeasure ? measure.Name : $"{measure.OfIntervals}")
               let kind = rows.Where(row => measures.Any(measure => measure.AppliesTo(row)))
               from part in Parts([.. kind], request.Flat ? [] : split)
               select Build(part, WithOpenShare([.. measures], part)),
        ];
        findings.CheckStored(request.Measures);
        return tables.Count > 0 ? tables : throw new InputException(
            $"None of the chosen results has {string.Join(" or ", request.Measures.Select(measure => measure.Name))}.");
    }

    /// <summary>A row that a split does not apply to, as the MLE when priors are split, goes into every part.</summary>
    public static IEnumerable<List<SummaryRow>> Parts(List<SummaryRow> rows, List<Dimension> split)
    {
        if (split.Count == 0 || rows.Count == 0)
        {
            return rows.Count == 0 ? [] : [rows];
        }

        Dimension first = split[0];
        bool IsShared(SummaryRow row) => first.Role == Role.Estimator && first.Value(row) is null;
        return rows.Where(row => !IsShared(row)).Select(first.Plain).Distinct().DefaultIfEmpty()
            .SelectMany(value => Parts([.. rows.Where(row => IsShared(row) || first.Plain(row) == value)], split[1..]));
    }

    /// <summary>A length or an average limit misleads without the share of the intervals that have none.</summary>
    private static List<Measure> WithOpenShare(List<Measure> measures, List<SummaryRow> rows)
    {
        int length = measures.FindLastIndex(measure => measure.IsLength);
        int beside = length >= 0 ? length : measures.FindLastIndex(measure => measure.IsOfClosedIntervals);
        if (beside >= 0 && !measures.Contains(Measure.OpenShare) && rows.Exists(row => Measure.OpenShareOf(row) > 0))
        {
            measures.Insert(beside + 1, Measure.OpenShare);
        }

        return measures;
    }

    private Table Build(List<SummaryRow> rows, List<Measure> measures)
    {
        TableLayout layout = TableLayout.Arrange(request, dimensions, rows, measures.Count);
        List<Measure> ranked = [.. measures.Intersect(request.Ranked)];
        var marks = ranked.ToDictionary(measure => measure, measure => Marks(rows, measure));
        Dictionary<Caveat, string> footnotes = Caveats.Footnotes(rows);
        List<Slot> slots =
            [.. from row in rows from measure in measures where measure.AppliesTo(row) select new Slot(row, measure)];
        var places = slots.GroupBy(slot => (slot.Measure, slot.Row.Target), slot => slot.Measure.Of(slot.Row))
            .ToDictionary(alike => alike.Key, alike => Digits.CommonPlace([.. alike.OfType<MeasureValue>()]));
        Table table = new Pivot(layout, request.Flat).Build(Caption(layout, rows, measures), slots, Entry);
        return table with
        {
            BestMeans = Wording.List(ranked.Select(measure => new EstimatorRanking(findings, measure).Meaning)),
            TiedMeans = findings.Replicates is null
                ? "not beaten by it in an unpaired test at the 5% level"
                : table.TiedMeans,
            Remarks = [.. Remarks(rows, measures)],
        };

        Entry Entry(Slot slot)
        {
            var (row, measure) = slot;
            Entry entry = measure.Of(row) is { } measured
                ? Digits.Of(measured, request.ShowErrors, request.Decimals, places[(measure, row.Target)])
                : new Entry(!measure.IsInfinite(row) ? Tables.Entry.Absent : request.Flat ? CsvText.Infinity : "∞");
            bool carriesNotes = measure == measures.FindLast(other => other.AppliesTo(row));
            return entry with
            {
                Mark = marks.GetValueOrDefault(measure)?.GetValueOrDefault(row) ?? Mark.None,
                Notes = carriesNotes
                    ? [.. Caveats.Of(row).Select(caveat => request.Flat ? caveat.Text : footnotes[caveat])]
                    : [],
            };
        }
    }

    private IEnumerable<string> Remarks(List<SummaryRow> rows, List<Measure> measures)
    {
        if (request.ShowErrors)
        {
            yield return "Monte Carlo standard errors are in brackets.";
        }

        if (measures.Contains(Measure.Efficiency))
        {
            yield return $"{Measure.Efficiency.Heading}: the MSE of {findings.Reference ?? "the reference"} over this "
                + "MSE, on the replications where both gave a value.";
        }

        if (rows.Exists(row => Measure.Mae.Of(row) is not null
            && measures.Exists(measure => measure.IsRelative && measure.Of(row) is null)))
        {
            yield return Measure.NoRelativeError;
        }
    }

    private Dictionary<SummaryRow, Mark> Marks(List<SummaryRow> rows, Measure measure) =>
        new EstimatorRanking(findings, measure).MarksInEachCell(rows)
        .ToDictionary<(SummaryRow Row, Mark Mark), SummaryRow, Mark>(
            entry => entry.Row, entry => entry.Mark, ReferenceEqualityComparer.Instance);

    private string Caption(TableLayout layout, List<SummaryRow> rows, List<Measure> measures)
    {
        string level = measures[0].OfIntervals && rows.TrueForAll(row => row.Level is null)
            && findings.Level is { } nominal
            ? $" of {Wording.Percent(nominal)} intervals"
            : "";
        string count = Wording.Range(rows.Min(row => row.Replications), rows.Max(row => row.Replications));
        SummaryRow fullest = rows.MaxBy(row => layout.Caption.Count(dimension => dimension.Value(row) is not null))!;
        string setting = Dimensions.Describe(layout.Caption.Where(dimension => dimension.Role != Role.Target), fullest);
        string target = layout.Caption.Find(dimension => dimension.Role == Role.Target) is { } only
            ? $" for {only.Label(fullest)}"
            : "";
        return $"{Wording.Capitalized(Wording.List(measures.Select(measure => measure.Phrase)))}{level}{target} "
            + $"over {count} replication{(count == "1" ? "" : "s")}{(setting.Length > 0 ? ": " : "")}{setting}.";
    }
}
