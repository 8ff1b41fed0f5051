using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Plots;
using SimFarm.SimRunner.Reports.Sensitivity;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>Heat maps of a measure. The panels of one target and setting share their shades.</summary>
internal sealed class HeatCharts(Findings findings, Dimensions dimensions)
{
    // More columns would leave no room for the values in a journal's column.
    public const int MostColumns = 6, MostRows = 16;

    private const int MostPanels = 6;

    private readonly List<SummaryRow> cells = [.. findings.Rows.OnePerCell()];

    /// <summary>Over the estimators and some settings, whichever are fewer running across.</summary>
    public IEnumerable<View> OverEstimators(Measure measure, List<Dimension> axis) =>
        from slice in Slices(measure, axis)
        let parts = slice.Rows.GroupBy(row => row.Target)
            .SelectMany(same => Parts(measure, axis, slice.Name, [.. same]))
        from view in Views($"Heat map of {measure.Phrase}", slice.Name, [.. parts])
        select view;

    /// <summary>Over two sweeps, for each estimator that depends on them.</summary>
    public IEnumerable<View> OverSweeps(Measure measure, Dimension across, Dimension down) =>
        from slice in Slices(measure, [across, down, .. Sweep.Followers(dimensions, cells, [across, down])])
        let parts = slice.Rows.GroupBy(row => row.Target)
            .SelectMany(same => Parts(measure, across, down, slice.Name, same))
        from view in Views(
            $"{Wording.Capitalized(measure.Phrase)} over {across.Heading} and {down.Heading}", slice.Name, [.. parts])
        select view;

    private static IEnumerable<View> Views(string title, string setting, List<(string Name, Func<Panel> Draw)> parts) =>
        from page in parts.Count == 0 ? [] : EvenSpread.Chunks(parts, MostPanels)
        let range = parts.Count <= MostPanels ? "" : $"from {page[0].Name}"
        select new View(
            Wording.Joined("; ", setting, range),
            () => new(title, [.. page.Select(part => part.Draw())]) { PanelHeight = 190 });

    private static string Heading(Measure measure, SummaryRow row) =>
        $"{measure.Heading} of {Wording.Symbols(row.Target)}";

    /// <summary>The rows that have the measure, by the settings that are not in the picture.</summary>
    private IEnumerable<(string Name, List<SummaryRow> Rows)> Slices(Measure measure, List<Dimension> shown)
    {
        List<Dimension> others = [.. dimensions.Design.Except(shown).Where(one => one.VariesIn(cells))];
        Dictionary<int, string> names =
            cells.ToDictionary(cell => cell.Cell, cell => Dimensions.Describe(others, cell));
        return findings.Rows.Where(row => measure.Of(row) is not null)
            .GroupBy(row => names[row.Cell], (name, rows) => (name, rows.ToList()));
    }

    private IEnumerable<(string, Func<Panel>)> Parts(
        Measure measure, List<Dimension> axis, string setting, List<SummaryRow> rows)
    {
        var set = new CurveSet("", rows);
        List<SummaryRow> plans = [.. rows.OnePerCell()], estimators = [.. rows.DistinctBy(Terminology.Estimator)];
        if (plans.Count < 2 || estimators.Count < 2)
        {
            return [];
        }

        bool plansAcross = plans.Count < estimators.Count;
        var shading = new Shading(findings, measure, rows);
        return from somePlans in EvenSpread.Chunks(plans, plansAcross ? MostColumns : MostRows)
               from some in EvenSpread.Chunks(estimators, plansAcross ? MostRows : MostColumns)
               select (
                   Wording.Joined(
                       ", ", Heading(measure, rows[0]), Dimensions.Describe(axis, somePlans[0]), set.Legend(some[0])),
                   (Func<Panel>)(() => Draw(somePlans, some)));

        Panel Draw(SummaryRow[] somePlans, SummaryRow[] some)
        {
            Scale settings = Abscissa.Labelled([.. axis.Where(one => one.VariesIn(plans))], plans);
            settings =
                settings with { Categories = [.. somePlans.Select(one => settings.Categories![plans.IndexOf(one)])] };
            var methods = new Scale("") { Categories = [.. some.Select(set.Legend)] };
            string[] names = [.. some.Select(Terminology.Estimator)];
            Layer tiles = shading.Tiles(
                from row in rows
                let plan = Array.FindIndex(somePlans, one => one.Cell == row.Cell)
                where plan >= 0
                let method = Array.IndexOf(names, Terminology.Estimator(row))
                where method >= 0
                select plansAcross ? (plan, method, row) : (method, plan, row));
            string title = Wording.Joined(", ", Heading(measure, rows[0]), setting);
            return plansAcross ? new(title, settings, methods, [tiles]) : new(title, methods, settings, [tiles]);
        }
    }

    private IEnumerable<(string, Func<Panel>)> Parts(
        Measure measure, Dimension across, Dimension down, string setting, IEnumerable<SummaryRow> ofTarget)
    {
        var moving = ofTarget.GroupBy(row => (row.Label, row.Level))
            .Where(same => same.DistinctBy(row => measure.In(row).Value).Skip(1).Any()).ToList();
        List<SummaryRow> rows = [.. moving.SelectMany(same => same)];
        if (rows.Count == 0)
        {
            return [];
        }

        var (shading, set) = (new Shading(findings, measure, rows), new CurveSet("", rows));
        return from same in moving
               let name = $"{Heading(measure, rows[0])}: {set.Legend(same.First())}"
               select (name, (Func<Panel>)(() => Draw(Wording.Joined("; ", name, setting), [.. same])));

        Panel Draw(string title, List<SummaryRow> own)
        {
            List<string> columns = Values(across, MostColumns), lines = Values(down, MostRows);
            Layer tiles = shading.Tiles(
                own.Select(row => (X: columns.IndexOf(across.Label(row)), Y: lines.IndexOf(down.Label(row)), row))
                    .Where(tile => tile is { X: >= 0, Y: >= 0 }).DistinctBy(tile => (tile.X, tile.Y)));
            return new(
                title, new(across.Heading) { Categories = columns }, new(down.Heading) { Categories = lines }, [tiles]);

            List<string> Values(Dimension sweep, int most) =>
                [.. EvenSpread.Pick(own.OrderBy(sweep.Number).Select(sweep.Label).Distinct().ToList(), most)];
        }
    }
}
