using SimFarm.Scenarios;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The tables of a study: one for the point estimators and one for the intervals.</summary>
internal sealed class ResultTables(Findings findings, TableRequest request)
{
    public const string ErrorsRemark = "Monte Carlo standard errors are in brackets.";

    private const string BestWhenShared =
        "The best on the replications that the compared estimators share. The printed values rest on different ones.";

    private readonly Dimensions dimensions = new(findings.Rows);

    public List<Table> Build()
    {
        List<Dimension> split = [.. request.Split.SelectMany(name => dimensions.Expand(name, "--split"))];
        List<SummaryRow> rows = Filter.Apply(findings.Rows, request.Where);
        bool byMeasure = split.Remove(Dimension.OfMeasures);
        Measure[] failures = [.. request.Measures.Intersect([Measure.FailureRate])];
        List<Table> tables =
        [
            .. from measures in request.Measures.Except(failures).DefaultIfEmpty(Measure.FailureRate).GroupBy(measure =>
                   request.Flat ? "" : byMeasure ? measure.Name : $"{measure.OfIntervals}")
               let kind = rows.Where(row => measures.Any(measure => measure.AppliesTo(row)))
               from part in Parts([.. kind], request.Flat ? [] : split)
               from table in Medians(part, [.. measures])
                   .Prepend(Build(part, [.. WithOpenShare([.. measures], part).Union(failures)]))
               select table,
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

    /// <summary>With as many decimals as it takes to show a single failure.</summary>
    private static Entry FailureRate(SummaryRow row) => new(Wording.Fixed(
        (double)row.Failed / row.Replications, (int)Math.Ceiling(Math.Log10(row.Replications))));

    /// <summary>What the footnote of a mean that a few replications make points to, for it and its rivals.</summary>
    private IEnumerable<Table> Medians(List<SummaryRow> rows, List<Measure> measures) =>
        from mean in measures.Intersect([Measure.Mse, Measure.Ail])
        where request.AddsMedians
        let median = mean.OfIntervals ? Measure.MedianLength : Measure.MedianAbsError
        let affected = rows.Where(row => Caveats.IsDominated(row, mean) && median.Of(row) is not null)
            .Select(row => (row.Cell, row.Target)).ToHashSet()
        where affected.Count > 0
        select Build(rows.FindAll(row => affected.Contains((row.Cell, row.Target))), [median]);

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
        var rivals = rows.ToLookup(row => (row.Cell, row.Target, row.Level));
        bool isStacked = request.IsStacked && measures.Count > 1;
        Measure? bracketed =
            isStacked ? measures.FindLast(request.Measures.Except([Measure.FailureRate]).Contains) : null;
        Table table = new Pivot(layout, request.Flat).Build(Caption(layout, rows, measures), slots, Entry);
        string stack = string.Join(", ", measures.Select(one => one == bracketed ? $"({one.Heading})" : one.Heading));
        return (isStacked ? Pivot.Stacked(table) : table) with
        {
            BestMeans = Wording.List(ranked.Select(measure => new EstimatorRanking(findings, measure).Meaning)),
            TiedMeans = findings.Replicates is null
                ? "not beaten by it in an unpaired test at the 5% level"
                : table.TiedMeans,
            Remarks =
            [
                .. ranked.SelectMany(measure => SharedReplications.Rules(findings, measure, rows)).Distinct(),
                .. isStacked ? [$"In each cell, from the top: {stack}."] : Array.Empty<string>(),
                .. Remarks(rows, measures),
            ],
        };

        Entry Entry(Slot slot)
        {
            var (row, measure) = slot;
            Entry entry = measure == Measure.FailureRate ? FailureRate(row)
                : measure.Of(row) is { } measured
                ? Digits.Of(
                    measured, request.ShowErrors, request.Decimals, places[(measure, row.Target)], measure.IsSize)
                : new Entry(!measure.IsInfinite(row) ? Tables.Entry.Absent : request.Flat ? CsvText.Infinity : "∞");
            Mark mark = marks.GetValueOrDefault(measure)?.GetValueOrDefault(row) ?? Mark.None;
            bool seemsBeaten = mark == Mark.Best
                && new EstimatorRanking(findings, measure).SeemsBeaten(row, rivals[(row.Cell, row.Target, row.Level)]);
            return entry with
            {
                Text = measure == bracketed && entry.Text != Tables.Entry.Absent ? $"({entry.Text})" : entry.Text,
                Mark = mark,
                Notes =
                [
                    .. Caveats.Of(row).Where(caveat => Bears(caveat.Concerns) && !IsIdle(caveat))
                        .Select(caveat => request.Flat ? caveat.Text : footnotes[caveat]),
                    .. Bears(Measure.Cp.Equals) ? UnderCoverage.Notes(findings, row) : [],
                    .. seemsBeaten ? [BestWhenShared] : Array.Empty<string>(),
                ],
            };

            // A warning about a mean would cast doubt on the very median that it points to.
            bool IsIdle(Caveat caveat) => measures.TrueForAll(shown => shown.IsMedian || shown.IsShare)
                && (caveat.Concerns(Measure.Mse) || caveat.Concerns(Measure.Ail));

            // A note that concerns none of the measures shown goes to the row's last.
            bool Bears(Predicate<Measure> concerns) => measure == (measures.Find(concerns)
                ?? measures.FindLast(other => other != Measure.FailureRate && other.AppliesTo(row)) ?? measure);
        }
    }

    private IEnumerable<string> Remarks(List<SummaryRow> rows, List<Measure> measures)
    {
        if (request.ShowErrors)
        {
            yield return ErrorsRemark;
        }

        if (measures.Contains(Measure.FailureRate))
        {
            yield return $"{Measure.FailureRate.Heading}: the share of the replications that gave no value.";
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
        string count = Terminology.Replications(rows);
        SummaryRow fullest = rows.MaxBy(row => layout.Caption.Count(dimension => dimension.Value(row) is not null))!;
        string setting = Dimensions.Describe(layout.Caption.Where(dimension => dimension.Role != Role.Target), fullest);
        string target = layout.Caption.Find(dimension => dimension.Role == Role.Target) is { } only
            ? $" for {only.Label(fullest)}"
            : "";
        return $"{Wording.Capitalized(Wording.List(measures.Select(measure => measure.Phrase)))}{level}{target} "
            + $"over {count}{(setting.Length > 0 ? ": " : "")}{setting}.";
    }
}
