using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>The plots of a study's report, each kind behind a menu.</summary>
internal sealed class PlotSections(ShownCells shown)
{
    // Bounds the work, and the length of a menu.
    private const int MostViews = 40;

    private const string Bars = "Bars are 95% Monte Carlo intervals.";

    private readonly Findings findings = shown.Findings;
    private readonly List<List<SummaryRow>> cells = shown.Cells;
    private readonly List<Dimension> varying = shown.Varying;
    private readonly MeasureCharts charts = new(shown.Findings, shown.Dimensions);
    private readonly HeatCharts heat = new(shown.Findings, shown.Dimensions);

    public List<Measure> Plotted { get; } = MeasuresOf(shown.Findings);

    private List<Dimension> DesignAxis => field ??= charts.DesignAxis();

    public IEnumerable<PageItem> Sensitivity(Findings compared) => SensitivitySection
        .Items(compared, shown.Dimensions, Plotted, OverTwoSweeps()).Concat(charts.Sweeps.SelectMany(AgainstSweep));

    public IEnumerable<PageItem> Plots() =>
        Plotted.SelectMany(measure => AgainstDesign(measure, DesignAxis)).Concat(Distributions());

    public IEnumerable<PageItem> HeatMaps() => Plotted.SelectMany(measure => Menu(
        Wording.Capitalized(measure.Phrase),
        [.. heat.OverEstimators(measure, DesignAxis).Select(view => (view, Shading.Caption(measure)))]));

    private static List<Measure> MeasuresOf(Findings findings)
    {
        List<Measure> plotted = [.. findings.Wanted ?? [Measure.Bias, Measure.Mse, Measure.Cp, Measure.Ail]];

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

        return [.. plotted.Distinct()];
    }

    private static IEnumerable<PageItem> Menu(string heading, List<(View View, string Caption)> views)
    {
        if (views.Count == 0)
        {
            yield break;
        }

        yield return new PageItem.Subheading(heading);
        var picked = EvenSpread.Pick(views, MostViews);
        yield return new PageItem.Choice(
            [.. picked.Select(one => (one.View.Name, (PageItem)new PageItem.Plot(one.View.Chart(), one.Caption)))]);
        if (views.Count > MostViews)
        {
            yield return new PageItem.Paragraph(
                $"The menu has {MostViews} of {Wording.Count(views.Count)} plots, evenly spread. "
                    + StudyPage.Narrow);
        }
    }

    private static View Under(string heading, View view) =>
        view with { Name = heading + (view.Name.Length > 0 ? ": " : "") + view.Name };

    private string Caption(Measure measure) =>
        measure == Measure.Cp ? $"{Bars} An interval with exact coverage falls in the grey band 95% of the time."
        : measure == Measure.Efficiency ? $"{Bars} The reference is {findings.Reference}; above 1 is better."
        : measure == Measure.OpenShare ? $"{Bars} An open interval has an infinite limit."
        : measure.IsOfClosedIntervals && Plotted.Contains(Measure.OpenShare) ? $"{Bars} Open intervals are left out."
        : findings.Rows.Any(measure.IsInfinite) ? $"{Bars} An infinite median is not drawn."
        : Bars;

    private IEnumerable<PageItem> AgainstDesign(Measure measure, List<Dimension> axis)
    {
        var views = axis.Count > 0 ? charts.Views(measure, axis)
            : charts.Sweeps.Any() ? []
            : PerCell(
                row => measure.Of(row) is not null, (_, rows) => CellCharts.Estimators(measure, rows, findings));
        return Menu(Wording.Capitalized(measure.Phrase), [.. views.Select(view => (view, Caption(measure)))]);
    }

    private IEnumerable<PageItem> AgainstSweep(Dimension sweep) => Menu(
        $"Against {sweep.Heading}",
        [
            .. from measure in Plotted.OrderBy(measure => measure != Measure.Mse)
               from view in charts.Views(measure, [sweep])
               select (Under(measure.Heading, view), Caption(measure)),
        ]);

    private IEnumerable<PageItem> OverTwoSweeps()
    {
        List<Dimension> sweeps =
            [.. charts.Sweeps.OrderBy(sweep => cells.DistinctBy(cell => sweep.Value(cell[0])).Count())];
        var pairs = sweeps.SelectMany((across, index) => sweeps.Skip(index + 1), (across, down) => (across, down));
        return Menu(
            "Over two swept names",
            [
                .. from measure in Plotted.OrderBy(measure => measure != Measure.Mse)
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

    private IEnumerable<View> PerCell(Predicate<SummaryRow> keep, Func<string, List<SummaryRow>, Chart> draw) =>
        from cell in cells
        where cell.Exists(keep)
        let name = Dimensions.Describe(varying, cell[0])
        select new View(name, () => draw(name, cell.FindAll(keep)));
}
