using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Pages;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>The report of a study. What would not fit on a screen goes behind a menu.</summary>
internal sealed class StudyPage
{
    // These bound the work, and the length of a menu. The page bounds its own size.
    private const int MostViews = 40;
    private const int MostShownRows = 30_000;
    private const int MostRowsInCell = 2000;
    private const int MostCellsInTable = 30;
    private const int MostEstimatorsWithErrors = 4;
    private const int MostCaveats = 12;

    // Ranking them takes a few seconds.
    private const int MostRankedRows = 3000;
    private const long MostRankedEstimates = 20_000_000;

    private const string Bars = "Bars are 95% Monte Carlo intervals.";
    private const string Narrow = "The report's --where option chooses others.";

    private static readonly (string Heading, Measure[] Measures)[] Medians =
    [
        ("Medians of the point estimates", [Measure.MedianBias, Measure.MedianAbsError]),
        ("Median lengths of the intervals", [Measure.MedianLength, Measure.Cp]),
    ];

    private readonly ResultsFolder folder;
    private readonly IReadOnlyList<string> conditions;

    // All the chosen rows, and as many of them as plots and tables can show.
    private readonly Findings whole, findings;
    private readonly Dimensions dimensions;
    private readonly List<List<SummaryRow>> cells;
    private readonly List<Dimension> varying;
    private readonly List<Measure> plotted;

    public StudyPage(ResultsFolder folder, IReadOnlyList<string> conditions)
    {
        (this.folder, this.conditions) = (folder, conditions);
        List<SummaryRow> rows = Filter.Apply(StudyFindings.Rows(folder), conditions);
        IReadOnlyList<SummaryRow> shown = Excerpt.Of(rows, new Dimensions(rows), MostShownRows);
        findings = StudyFindings.Of(folder, shown);
        findings = findings with { Reference = Efficiencies.ReferenceIn(folder.Rows) };

        // Pairing reads every replication again, which would take as long as the study.
        whole = shown.Count == rows.Count ? findings : findings with { Rows = rows, Replicates = null };
        dimensions = new Dimensions(findings.Rows);
        cells = [.. findings.Rows.GroupBy(row => row.Cell).Select(cell => cell.ToList())];
        varying = [.. dimensions.Design.Where(dimension => dimension.VariesIn(cells.Select(cell => cell[0])))];

        plotted = [.. findings.Wanted ?? [Measure.Bias, Measure.Mse, Measure.Cp, Measure.Ail]];

        // The medians get plots where the averages mislead.
        if (findings.Rows.Any(Caveats.IsMseDominated))
        {
            int afterPoints = plotted.FindLastIndex(measure => !measure.OfIntervals) + 1;
            plotted.InsertRange(afterPoints, [Measure.MedianBias, Measure.MedianAbsError]);
        }

        if (findings.Rows.Any(row => Measure.OpenShareOf(row) > 0))
        {
            plotted.AddRange(Measure.OpenShare, Measure.MedianLength);
        }
        else if (findings.Rows.Any(Caveats.IsLengthDominated))
        {
            plotted.Add(Measure.MedianLength);
        }

        plotted = [.. plotted.Distinct()];
    }

    public Page Build()
    {
        Study? study = ReadStudy();
        var description = new StudyDescription(whole.Rows, folder.Manifest, study);
        var charts = new MeasureCharts(findings, dimensions);
        List<Dimension> designAxis = charts.DesignAxis();
        var heat = new HeatCharts(findings, dimensions);
        Findings compared = whole.Rows.Count / description.Cells > MostRowsInCell ? findings : whole;
        PageItem[] listing = folder.Record.Text is { } text ? [new PageItem.Listing("The study file", text)] : [];
        return new Page(
            folder.Manifest.Name,
            $"{Wording.Count(description.Cells, "cell")}{(conditions.Count > 0 ? " where " : "")}"
                + $"{Wording.List(conditions)} · "
                + $"{description.Replications} replications · seed {folder.Manifest.Seed} · SimFarm "
                + $"{folder.Manifest.ProgramVersion}",
            [
                new Section(
                    "Sensitivity",
                    [
                        .. SensitivitySection.Items(compared, dimensions, plotted, OverTwoSweeps(charts, heat)),
                        .. charts.Sweeps.SelectMany(sweep => AgainstSweep(charts, sweep)),
                    ]),
                new Section("Set-up", [new PageItem.Facts(description.Facts()), .. listing]),
                new Section("Methods paragraph", [new PageItem.Quotation(MethodsParagraph.Write(description))]),
                new Section("Needs attention", NeedsAttention(study)),
                new Section(
                    "Which wins",
                    [.. plotted.Intersect(new TableRequest().Ranked).SelectMany(one => Winners(compared, one))]),
                new Section("Ranks", [.. Ranks()]),
                new Section(
                    "Plots",
                    [.. plotted.SelectMany(measure => AgainstDesign(charts, measure, designAxis)), .. Distributions()]),
                new Section("Heat maps", [.. plotted.SelectMany(measure => HeatMaps(heat, measure, designAxis))]),
                new Section("Tables", [.. Tables()]),
            ]);
    }

    private static IEnumerable<PageItem> Menu(string heading, List<(View View, string Caption)> views)
    {
        if (views.Count == 0)
        {
            yield break;
        }

        yield return new PageItem.Subheading(heading);
        var shown = EvenSpread.Pick(views, MostViews);
        yield return new PageItem.Choice(
            [.. shown.Select(one => (one.View.Name, (PageItem)new PageItem.Plot(one.View.Chart(), one.Caption)))]);
        if (views.Count > MostViews)
        {
            yield return new PageItem.Paragraph(
                $"The menu has {MostViews} of {Wording.Count(views.Count)} plots, evenly spread. {Narrow}");
        }
    }

    private static PageItem[] Winners(Findings compared, Measure measure) =>
        Standings.Of(compared, measure) is { } table ? [new PageItem.Tabular(table)] : [];

    private static IEnumerable<PageItem> HeatMaps(HeatCharts heat, Measure measure, List<Dimension> axis) => Menu(
        Wording.Capitalized(measure.Phrase),
        [.. heat.OverEstimators(measure, axis).Select(view => (view, Shading.Caption(measure)))]);

    private static View Under(string heading, View view) =>
        view with { Name = heading + (view.Name.Length > 0 ? ": " : "") + view.Name };

    private string Caption(Measure measure) =>
        measure == Measure.Cp ? $"{Bars} An interval with exact coverage falls in the grey band 95% of the time."
        : measure == Measure.Efficiency ? $"{Bars} The reference is {findings.Reference}; above 1 is better."
        : measure == Measure.OpenShare ? $"{Bars} An open interval has an infinite limit."
        : measure.IsOfClosedIntervals && plotted.Contains(Measure.OpenShare) ? $"{Bars} Open intervals are left out."
        : findings.Rows.Any(measure.IsInfinite) ? $"{Bars} An infinite median is not drawn."
        : Bars;

    // A folder whose study file is lost, or names somebody's own method, still deserves a report.
    private Study? ReadStudy()
    {
        try
        {
            return folder.Study;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private List<PageItem> NeedsAttention(Study? study)
    {
        List<string> items =
        [
            .. folder.IsComplete ? [] : new[] { "The study is unfinished. These are the results so far." },
            .. ReferenceEquals(whole, findings) ? [] : new[]
            {
                $"The study is large, so its plots and tables of results show {Wording.Count(findings.Rows.Count)} of "
                    + $"the {Wording.Count(whole.Rows.Count)} rows, at evenly spread values of its settings. {Narrow}",
            },
            .. folder.Notes,
            .. study?.Notes ?? [],
            .. StudyCaveats.Coverage(whole),
            .. StudyCaveats.Items(whole.Rows),
        ];
        if (items.Count <= MostCaveats)
        {
            const string Nothing = "Nothing: no replication failed, and no result carries a warning.";
            return [items.Count == 0 ? new PageItem.Paragraph(Nothing) : new PageItem.Bullets(items)];
        }

        var rest = new PageItem.Folded($"{items.Count - MostCaveats} more", new PageItem.Bullets(items[MostCaveats..]));
        return [new PageItem.Bullets(items[..MostCaveats]), rest];
    }

    private IEnumerable<PageItem> Ranks()
    {
        var tables = new RankTables(findings, new TableRequest { Measures = RankTables.UsualMeasures(findings) });
        if (whole.Rows.Count > MostRankedRows || findings.Rows.Sum(row => row.Replications) > MostRankedEstimates)
        {
            yield return new PageItem.Paragraph(
                "The study is too large to rank here; `simfarm table --ranks` does it.");
            yield break;
        }

        foreach (Contest contest in tables.Contests())
        {
            if (contest.Cells.Count > 1)
            {
                yield return new PageItem.Tabular(tables.Overall(contest));
            }

            yield return new PageItem.Choice(
            [
                .. EvenSpread.Chunks(contest.Cells, MostCellsInTable).Select(page => (
                    Dimensions.Describe(varying, page[0].Example, page[^1].Example),
                    (PageItem)new PageItem.Tabular(tables.Values(contest, page)))),
            ]);
        }
    }

    private IEnumerable<PageItem> AgainstDesign(MeasureCharts charts, Measure measure, List<Dimension> axis)
    {
        var views = axis.Count > 0 ? charts.Views(measure, axis)
            : charts.Sweeps.Any() ? []
            : PerCell(
                row => measure.Of(row) is not null, (_, rows) => CellCharts.Estimators(measure, rows, findings));
        return Menu(Wording.Capitalized(measure.Phrase), [.. views.Select(view => (view, Caption(measure)))]);
    }

    private IEnumerable<PageItem> AgainstSweep(MeasureCharts charts, Dimension sweep) => Menu(
        $"Against {sweep.Heading}",
        [
            .. from measure in plotted.OrderBy(measure => measure != Measure.Mse)
               from view in charts.Views(measure, [sweep])
               select (Under(measure.Heading, view), Caption(measure)),
        ]);

    private IEnumerable<PageItem> OverTwoSweeps(MeasureCharts charts, HeatCharts heat)
    {
        List<Dimension> sweeps =
            [.. charts.Sweeps.OrderBy(sweep => cells.DistinctBy(cell => sweep.Value(cell[0])).Count())];
        var pairs = sweeps.SelectMany((across, index) => sweeps.Skip(index + 1), (across, down) => (across, down));
        return Menu(
            "Over two swept names",
            [
                .. from measure in plotted.OrderBy(measure => measure != Measure.Mse)
                   from pair in pairs
                   from view in heat.OverSweeps(measure, pair.across, pair.down)
                   select (
                       Under($"{measure.Heading} over {pair.across.Heading} and {pair.down.Heading}", view),
                       $"{Shading.Caption(measure)} Estimators that depend on neither are left out."),
            ]);
    }

    private IEnumerable<PageItem> Distributions()
    {
        if (findings.Replicates is not { } replicates)
        {
            return [new PageItem.Paragraph(
                "The distributions of the estimates need every replication, and this folder does not have them all.")];
        }

        string caption = findings.Rows.Any(row => row.Replications > CellCharts.MostReplications)
            ? $"From the first {Wording.Count(CellCharts.MostReplications)} replications, without those that failed."
            : "Over the replications that gave a value.";
        var views = PerCell(
            row => Measure.Mean.Of(row) is not null,
            (where, rows) => CellCharts.Distributions(where, rows, replicates));
        return Menu("Distribution of the estimates", [.. views.Select(view => (view, caption))]);
    }

    private IEnumerable<View> PerCell(Predicate<SummaryRow> keep, Func<string, List<SummaryRow>, Plots.Chart> draw) =>
        from cell in cells
        where cell.Exists(keep)
        let name = Dimensions.Describe(varying, cell[0])
        select new View(name, () => draw(name, cell.FindAll(keep)));

    private IEnumerable<PageItem> Tables()
    {
        yield return new PageItem.ErrorSwitch(
            cells[0].Where(Measure.Mse.AppliesTo).DistinctBy(Terminology.Estimator)
                .Count() <= MostEstimatorsWithErrors);
        var request = new TableRequest { ShowErrors = true };
        List<Dimension> theta = varying.FindAll(dimension => dimension.Role == Role.Theta);
        var byTheta = cells.GroupBy(cell => Dimensions.Describe(theta, cell[0])).ToList();
        var pages = (cells.Count > MostCellsInTable && cells.Count >= 4 * byTheta.Count
            ? byTheta
            : cells.GroupBy(_ => ""))
            .SelectMany(group => EvenSpread.Chunks([.. group], MostCellsInTable)).ToList();
        var usual = TableRequest.UsualFor(findings).Measures.GroupBy(measure => measure.OfIntervals)
            .Select(kind => (kind.Key ? "Intervals" : "Point estimates", kind.ToArray()));
        foreach (var (heading, measures) in usual.Concat(Medians))
        {
            TableRequest wanted = request with { Measures = measures };
            List<(string, PageItem)> tables =
            [
                .. from page in pages
                   let rows = page.SelectMany(cell => cell).ToList()
                   where rows.Exists(row => measures[0].IsMedian
                       ? measures[0].Of(row) is not null || measures[0].IsInfinite(row)
                       : measures[0].AppliesTo(row))
                   let table = new ResultTables(findings with { Rows = rows }, wanted).Build().Single()

                   // The switch says so, and stays true when it is off.
                   let plain = table with { Remarks = [.. table.Remarks.Except([ResultTables.ErrorsRemark])] }
                   select (Dimensions.Describe(varying, rows[0], rows[^1]), (PageItem)new PageItem.Tabular(plain)),
            ];
            if (tables.Count > 0)
            {
                yield return new PageItem.Subheading(heading);
                yield return new PageItem.Choice(tables);
            }
        }
    }
}
