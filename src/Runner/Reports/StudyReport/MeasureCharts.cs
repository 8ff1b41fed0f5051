using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>One of several charts of the same thing. It is drawn only if the page has room for it.</summary>
internal sealed record View(string Name, Func<Chart> Chart);

/// <summary>
/// Charts of a measure against some settings, with a panel for each target and each value of the other settings.
/// </summary>
internal sealed class MeasureCharts(Findings findings, Dimensions dimensions)
{
    // A positive measure that spans more than this factor gets a logarithmic scale.
    public const double WidestLinear = 20;

    private const int MostPanels = 6;

    private readonly SeriesStyles styles = new(findings.Rows, dimensions);
    private readonly List<SummaryRow> cells = [.. findings.Rows.OnePerCell()];

    public IEnumerable<Dimension> Sweeps => Varying(Role.Sweep);

    /// <summary>Zero for a bias; for a coverage, the band in which an exact interval's falls 95% of the time.</summary>
    public static Layer[] Guides(
        Measure measure, Orientation orientation, IEnumerable<double?> levels, long replications)
    {
        return measure == Measure.Cp ? [.. levels.OfType<double>().Distinct().SelectMany(Band)]
            : measure == Measure.Efficiency ? [new Layer.Rule(orientation, 1)]
            : measure.IsBias ? [new Layer.Rule(orientation, 0)]
            : [];

        Layer[] Band(double level)
        {
            double margin = EstimatorRanking.Critical * Math.Sqrt(level * (1 - level) / replications);
            return
            [
                new Layer.Strip(orientation, level - margin, Math.Min(1, level + margin)) { Legend = "Nominal" },
                new Layer.Rule(orientation, level) { Legend = "Nominal" },
            ];
        }
    }

    /// <summary>
    /// The plan if it varies, or else the true values, less the settings that must go to panels for the rest to fit.
    /// </summary>
    public List<Dimension> DesignAxis()
    {
        List<Dimension> schemes = Varying(Role.Setting), plan = [.. Varying(Role.Plan), .. Varying(Role.Pattern)];
        List<Dimension> whole = [.. schemes, .. plan];
        if (plan.Count > 0 && 2 * Count(schemes) < Count(whole))
        {
            whole = plan;
        }

        whole = whole.Count > 0 ? whole : Varying(Role.Theta);
        var subsets = Enumerable.Range(1, (1 << whole.Count) - 1)
            .Select(mask => whole.Where((_, index) => ((mask >> index) & 1) == 1).ToList());
        return subsets.Select(axis => (Axis: axis, Panels: Panels(cells, axis)))
            .Where(choice => choice.Panels.TrueForAll(panel => Abscissa.Fits(choice.Axis, panel)))
            .OrderBy(choice => choice.Panels.Count).ThenByDescending(choice => choice.Axis.Count)
            .Select(choice => choice.Axis).FirstOrDefault(whole);

        int Count(List<Dimension> some) => cells.DistinctBy(cell => Key(some, cell)).Count();
    }

    public IEnumerable<View> Views(Measure measure, List<Dimension> axis)
    {
        List<Dimension> others = [.. dimensions.Design.Except(axis).Where(dimension => dimension.VariesIn(cells))];
        string against = axis is [{ Role: Role.Sweep } only] ? $" against {only.Heading}" : "";
        foreach (CurveSet set in styles.Sets
            .Select(set => set with { Rows = set.Rows.FindAll(row => measure.Of(row) is not null) })
            .Where(set => set.Rows.Count > 0))
        {
            int targets = set.Rows.DistinctBy(row => row.Target).Count();
            var pages = EvenSpread.Chunks(Panels(set.Rows, axis), Math.Max(1, MostPanels / targets)).ToList();
            foreach (List<SummaryRow>[] page in pages)
            {
                string range = pages.Count == 1 ? "" : Dimensions.Describe(others, page[0][0], page[^1][0]);
                string name = Wording.Joined("; ", set.Name, range);
                string title = Wording.Capitalized(measure.Phrase) + against
                    + (set.Name.Length > 0 ? $", {set.Name}" : "");
                yield return new View(
                    name, () => Draw(title, page, targets, part => Panel(measure, set, axis, others, part), others));
            }
        }
    }

    private static string Key(IEnumerable<Dimension> some, SummaryRow row) =>
        string.Join('\n', some.Select(one => one.Plain(row)));

    private static Chart Draw(
        string title, List<SummaryRow>[] page, int targets, Func<List<SummaryRow>, Panel> draw, List<Dimension> others)
    {
        List<List<SummaryRow>> parts =
            [.. page.SelectMany(rows => rows.GroupBy(row => row.Target).Select(same => same.ToList()))];
        List<Panel> panels = parts.ConvertAll(draw.Invoke);
        if (others.TrueForAll(dimension => dimension.Role == Role.Sweep))
        {
            // These panels differ in the prior alone, so they are to be read against each other.
            var sameTarget = parts.Zip(panels).ToLookup(pair => pair.First[0].Target, pair => pair.Second);
            panels = [.. parts.Zip(panels, (rows, panel) => OnCommonScale(panel, [.. sameTarget[rows[0].Target]]))];
        }

        return new Chart(title, panels) { PanelHeight = 280, Columns = targets == 3 ? 3 : 2 };
    }

    private static Panel OnCommonScale(Panel panel, List<Panel> all)
    {
        var heights = all.SelectMany(one => one.Layers).OfType<Layer.Segments>().SelectMany(bars => bars.Strokes)
            .SelectMany(bar => new[] { bar.From.Y, bar.To.Y }).ToList();
        bool logarithmic = all.Exists(one => one.Y.Logarithmic) && heights.Min() > 0;
        return panel with { Y = panel.Y with { Includes = [heights.Min(), heights.Max()], Logarithmic = logarithmic } };
    }

    private List<Dimension> Varying(Role role) =>
        [.. dimensions.Design.Where(one => one.Role == role && one.VariesIn(cells))];

    private List<List<SummaryRow>> Panels(List<SummaryRow> rows, List<Dimension> axis)
    {
        List<Dimension> others = [.. dimensions.Design.Except(axis)];
        Dictionary<int, string> keys = cells.ToDictionary(cell => cell.Cell, cell => Key(others, cell));
        return [.. rows.GroupBy(row => keys[row.Cell]).Select(panel => panel.ToList())];
    }

    private Panel Panel(
        Measure measure, CurveSet set, List<Dimension> axis, List<Dimension> others, List<SummaryRow> rows)
    {
        var x = new Abscissa(axis, rows);
        List<double> values = [.. rows.Select(row => measure.In(row).Value)];
        bool logarithmic = !measure.IsBias && !measure.IsShare && values.Min() > 0
            && values.Max() > WidestLinear * values.Min();
        long replications = rows.Min(row => row.Replications);
        List<Layer> layers = [.. Guides(measure, Orientation.Horizontal, rows.Select(findings.LevelOf), replications)];
        foreach (var series in rows.GroupBy(set.Place))
        {
            var numbers = series.Select(row =>
                (X: x.Position(row, series.Key, set.Estimators.Count), MeasureValue: measure.In(row)))
                .OrderBy(point => point.X).ToList();
            List<Point> points = numbers.ConvertAll(point => new Point(point.X, point.MeasureValue.Value));
            Layer[] drawn =
            [
                new Layer.Segments(numbers.ConvertAll(point => Bar(point.X, point.MeasureValue))) { Thickness = 1 },
                .. x.IsOrdered ? [new Layer.Line(points) { Thickness = 1.1 }] : Array.Empty<Layer>(),
                new Layer.Markers(points) { Size = 2.8 },
            ];
            var (style, name) = (styles.Of(series.First()), set.Legend(series.First()));
            layers.AddRange(drawn.Select(layer => layer with { Series = style, Legend = name }));
        }

        string where = Dimensions.Describe(others, rows[0]);
        var y = new Scale($"{measure.Heading} of {Wording.Symbols(rows[0].Target)}") { Logarithmic = logarithmic };
        return new Panel(where, x.Scale, y, layers);

        (Point, Point) Bar(double at, MeasureValue measured)
        {
            double margin = EstimatorRanking.Critical * (measured.Mcse ?? 0);
            double least = logarithmic ? measured.Value / 10 : measure.IsBias ? double.NegativeInfinity : 0;
            double most = measure.IsShare ? 1 : double.PositiveInfinity;
            return (
                new Point(at, Math.Max(least, measured.Value - margin)),
                new Point(at, Math.Min(most, measured.Value + margin)));
        }
    }
}
