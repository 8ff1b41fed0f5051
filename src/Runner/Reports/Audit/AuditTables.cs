using System.Globalization;
using SimFarm.Estimators.Targets;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Audit;

internal static class AuditTables
{
    // A larger z says nothing more, and would widen its column.
    private const double LargestZ = 999;

    /// <summary>How many values got each verdict, by the paper's table and measure.</summary>
    public static Table Tally(List<Judgement> all, bool isCsv)
    {
        AuditVerdict[] verdicts = [.. Enum.GetValues<AuditVerdict>()
            .Where(verdict => verdict <= AuditVerdict.Differs || all.Exists(Has(verdict)))];
        bool hasTables = all.Exists(one => one.Published.Table.Length > 0);
        var groups = all.GroupBy(one => one.Published.Table)
            .SelectMany(table => table.GroupBy(one => one.Published.Measure).Select(
                (measure, index) => hasTables
                    ? Counts([table.Key, measure.Key.Heading], [.. measure]) with { Repeated = index > 0 ? 1 : 0 }
                    : Counts([measure.Key.Heading], [.. measure])));

        // Programs read the CSV form, so its column keeps the released name.
        string total = isCsv ? "Figures" : "Values";
        return new Table(
            $"Verdicts on {Wording.Count(all.Count, "published value")}.",
            hasTables ? ["Table", "Measure"] : ["Measure"],
            [new Column(total), .. verdicts.Select(verdict => new Column($"{verdict}"))],
            [.. groups, Counts(hasTables ? ["All", ""] : ["All"], all) with { Above = Break.Part }])
        {
            Remarks =
            [
                .. verdicts.Select(verdict => $"{verdict}: {Meaning(verdict, all)}."),
                .. Caveats.OnUseOfTruth(all.Select(one => one.Row).OfType<SummaryRow>()),
            ],
        };

        Row Counts(string[] labels, List<Judgement> some) => new(
            labels,
            [.. verdicts.Select(verdict => some.FindAll(Has(verdict))).Prepend(some).Select(Size)]);

        static Entry Size(List<Judgement> some) => new(Wording.Count(some.Count));

        static Predicate<Judgement> Has(AuditVerdict verdict) => one => one.Verdict == verdict;
    }

    /// <summary>Each value beside ours, in one table for each of the paper's.</summary>
    public static IEnumerable<Table> SideBySide(List<Judgement> shown, Dimensions dimensions) =>
        shown.GroupBy(one => one.Published.Table).Select(table => SideBySide(table.Key, [.. table], dimensions));

    public static void WriteCsv(List<Judgement> shown, PublishedFile file, TextWriter output)
    {
        string[] results = ["measure", "published", "ours", "ours_mcse", "z", "verdict", "note", "replications_needed"];
        using var csv = new CsvWriter(output);
        csv.WriteRow(["line", "table", .. file.Keys.Select(key => key.Name), .. results]);
        foreach (Judgement one in shown)
        {
            csv.WriteRow(
                [
                    $"{one.Published.Line}", one.Published.Table, .. one.Published.Keys, one.Published.Measure.Name,
                    CsvText.Exact(one.Published.Value), CsvText.Exact(one.Ours?.Value), CsvText.Exact(one.Ours?.Mcse),
                    CsvText.Exact(one.Z is { } z && double.IsFinite(z) ? Math.Round(z, 3) + 0.0 : null),
                    Word(one.Verdict), one.Note ?? "", $"{one.Needed}",
                ]);
        }
    }

    private static Table SideBySide(string name, List<Judgement> all, Dimensions dimensions)
    {
        List<SummaryRow> ours = [.. all.Select(one => one.Row).OfType<SummaryRow>()];
        var tuples = Dimensions.Tuples(
            dimensions.Design.Where(dimension => ours.Exists(row => dimension.Value(row) is not null)))
            .FindAll(tuple => tuple.Exists(dimension => dimension.VariesIn(ours)));
        Dictionary<Caveat, string> footnotes = Caveats.Footnotes(ours);
        bool namesLoss = ours.Exists(row => row.Loss is { } loss && loss != Loss.Squared.Text);
        bool namesPrior = ours.Select(row => row.Prior).OfType<string>().Distinct().Skip(1).Any();
        string Estimator(SummaryRow row) => Terminology.Estimator(
            row with { Loss = namesLoss ? row.Loss : null, Prior = namesPrior ? row.Prior : null });
        List<Row> rows = [];
        foreach (Judgement one in all.OrderBy(one => one.Row?.Cell ?? int.MaxValue))
        {
            string[] labels = one.Row is { } row
                ? [.. tuples.Select(tuple => Dimensions.Label(tuple, row)), Wording.Symbols(row.Target), Estimator(row)]
                : [.. tuples.Select(_ => ""), "", $"line {one.Published.Line}"];
            int repeated = rows.Count == 0 ? 0 : labels.AsSpan().CommonPrefixLength([.. rows[^1].Labels]);
            string[] notes =
                one.Row is null ? [one.Note!] : [.. Caveats.Of(one.Row).Select(caveat => footnotes[caveat])];
            Entry[] entries =
            [
                new(Wording.Signed(one.Published.Text)),
                one.Ours is { } value
                    ? Digits.Of(value, showError: true, isSize: one.Published.Measure.IsSize)
                    : new(Entry.Absent),
                new(Score(one.Z)),
                new(Word(one.Verdict)) { Notes = notes },
            ];
            rows.Add(new Row([.. labels, one.Published.Measure.Heading], entries)
            {
                Repeated = repeated,
                Above = repeated < tuples.Count && rows.Count > 0 ? Break.Block : Break.None,
            });
        }

        string setting = ours.Count == 0
            ? ""
            : Dimensions.Describe(dimensions.Design.Except(tuples.SelectMany(tuple => tuple)), ours[0]);
        return new Table(
            (name.Length > 0 ? $"Published table {name}" : "Published values")
                + $" beside ours{(setting.Length > 0 ? ": " : "")}{setting}.",
            [.. tuples.Select(Dimensions.Heading), "Target", "Estimator", "Measure"],
            [new("Published"), new("Ours"), new("z"), new("Verdict") { Content = Content.Words }],
            rows)
        {
            Remarks = ["Our Monte Carlo standard errors are in brackets."],
            StaysWhole = true,
        };
    }

    private static string Word(AuditVerdict verdict) => $"{verdict}".ToLowerInvariant();

    private static string Score(double? z) => z switch
    {
        null => Entry.Absent,
        > LargestZ => $">{LargestZ}",
        < -LargestZ => Wording.Signed($"<-{LargestZ}"),
        _ => Wording.Fixed(Math.Round(z.Value, 1) + 0.0, 1),
    };

    private static string Meaning(AuditVerdict verdict, List<Judgement> all) => verdict switch
    {
        AuditVerdict.Holds => "|z| ≤ 1.96, where z allows for rounding and for the Monte Carlo error of both studies",
        AuditVerdict.Doubtful => "beyond that, as 5% of correct values are",
        AuditVerdict.Differs => string.Create(
            CultureInfo.InvariantCulture,
            $"|z| > {Auditor.Limit(all.Count):F2}, which a wholly correct file reaches at most 5% of the time"),
        AuditVerdict.Inconclusive => "|z| ≤ 1.96, but we ran too few replications to tell; "
            + $"{Wording.Count(all.Max(one => one.Needed) ?? 0)} would do",
        AuditVerdict.Unstable => "our own value has no standard error that can be trusted",
        AuditVerdict.Undefined => "the estimator gave no value in any replication",
        _ => "the results have no such row",
    };
}
