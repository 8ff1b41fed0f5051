using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Fitting;

/// <summary>One panel for each target, with a row for each method: its estimate, and its intervals around it.</summary>
internal static class IntervalChart
{
    private const double RowHeight = 34, AxesHeight = 80, Spacing = 0.22, OpenReach = 0.3;

    // Limits that span more than this factor get a logarithmic axis.
    private const double WidestLinear = 100;

    public static PageItem? Plot(FamilyFit family, IReadOnlyList<double> levels, bool predictions)
    {
        string? Kind(Estimate estimate) => OutcomeWords.Interval(estimate.Output, levels);

        var found = (
            from fit in family.Methods
            from estimate in fit.Result.Estimates
            where estimate.Output.Target.IsPrediction == predictions && estimate.Status.IsUsable()
            select (fit.Label, Estimate: estimate,
                IsFirstLoss: estimate.Output.Loss is not { } loss || loss == fit.Estimator.Questions.Losses[0]))
            .ToList();
        List<string> rows = [.. found.Select(entry => entry.Label).Distinct()];
        List<string> kinds = [.. found.Select(entry => Kind(entry.Estimate)).OfType<string>().Distinct()];

        // One estimate with one interval is quicker to read in the table.
        if (kinds.Count == 0 || (!predictions && rows.Count == 1 && kinds.Count == 1))
        {
            return null;
        }

        // A kind has one style for estimates and predictions.
        List<string> styles =
            [.. family.Methods.SelectMany(fit => fit.Result.Estimates).Select(Kind).OfType<string>().Distinct()];
        var kindsByRow = found.Where(entry => entry.Estimate.Output.Interval is not null)
            .GroupBy(entry => entry.Label)
            .ToDictionary(
                row => row.Key, row => row.Select(entry => Kind(entry.Estimate)).Distinct().ToList());
        var extents = found.GroupBy(entry => entry.Estimate.Output.Target.Text, entry => entry.Estimate)
            .ToDictionary(target => target.Key, FiniteExtent);
        Panel[] panels = [.. found.GroupBy(entry => entry.Estimate.Output.Target.Text).Select(target => new Panel(
            Wording.Symbols(target.Key),
            target.Any(entry => double.IsInfinity(entry.Estimate.Value) || double.IsInfinity(entry.Estimate.Upper))
                ? new(predictions ? "time" : "")
                : Scale.For(
                    predictions ? "time" : "", [extents[target.Key].Least, extents[target.Key].Most], WidestLinear),
            new("") { Categories = rows },
            [
                .. kinds.SelectMany(kind => Bars(
                    [.. target.Where(entry => Kind(entry.Estimate) == kind)
                        .Select(entry => Stroke(entry.Label, entry.Estimate))])
                    .Select(layer => layer with { Series = styles.IndexOf(kind), Legend = kind })),
                .. target.Where(entry => entry.Estimate.Output.Interval is not null)
                    .SelectMany(entry => OpenEnds(entry.Label, entry.Estimate)),
                new Layer.Markers([.. target.Where(entry => entry.Estimate.Output.Interval is null && entry.IsFirstLoss)
                    .Select(entry => new Point(entry.Estimate.Value, rows.IndexOf(entry.Label)))])
                {
                    Legend = predictions ? "prediction" : "estimate",
                    Size = 4,
                },
            ]))];
        return new PageItem.Plot(
            new Chart($"{(predictions ? "Prediction intervals" : "Intervals")} for {family.Model.Name}", panels)
            {
                PanelHeight = AxesHeight + (RowHeight * rows.Count),
            },
            $"At the {Wording.Percents(levels)} level. A Bayesian point is the one under the first loss.");

        (Point, Point) Stroke(string row, Estimate interval)
        {
            var own = kindsByRow[row];
            double y = rows.IndexOf(row)
                + (Math.Min(Spacing, 0.7 / own.Count)
                    * (own.IndexOf(Kind(interval)) - ((own.Count - 1) / 2.0)));
            var (least, most) = extents[interval.Output.Target.Text];
            return (new(Math.Max(least, interval.Value), y), new(Math.Min(most, interval.Upper), y));
        }

        // An open interval runs to the last finite value of its panel, and goes on in dashes.
        IEnumerable<Layer> OpenEnds(string row, Estimate interval)
        {
            var (from, to) = Stroke(row, interval);
            var (least, most) = extents[interval.Output.Target.Text];
            double reach = OpenReach * (most > least ? most - least : Math.Max(1, Math.Abs(most)));
            (double Limit, Point End)[] sides = [(interval.Value, from), (interval.Upper, to)];
            return sides.Where(side => double.IsInfinity(side.Limit)).Select(side =>
                new Layer.Line([side.End, side.End with { X = side.End.X + Math.CopySign(reach, side.Limit) }])
                {
                    Dashed = true,
                    Series = styles.IndexOf(Kind(interval)!),
                    Legend = $"{Kind(interval)}, without a limit",
                });
        }
    }

    /// <summary>The markers at the ends tell the kinds apart in grey.</summary>
    private static Layer[] Bars((Point From, Point To)[] strokes) =>
    [
        new Layer.Segments(strokes) { Thickness = 1.6 },
        new Layer.Markers([.. strokes.SelectMany(stroke => (Point[])[stroke.From, stroke.To])]) { Size = 2.4 },
    ];

    private static (double Least, double Most) FiniteExtent(IEnumerable<Estimate> estimates)
    {
        double[] values =
            [.. estimates.SelectMany(one => new[] { one.Value, one.Upper }).Where(double.IsFinite).DefaultIfEmpty()];
        return (values.Min(), values.Max());
    }
}
