using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Fitting;

/// <summary>One panel for each target, with a row for each method: its estimate, and its intervals around it.</summary>
internal static class IntervalChart
{
    private const double RowHeight = 34, AxesHeight = 80, Spacing = 0.22;

    public static PageItem? Plot(FamilyFit family, double level, bool predictions)
    {
        var found = (
            from fit in family.Methods
            from estimate in fit.Result.Estimates
            where estimate.Output.Target.IsPrediction == predictions && estimate.Status.IsUsable()
            select (fit.Label, Estimate: estimate,
                IsFirstLoss: estimate.Output.Loss is not { } loss || loss == fit.Estimator.Questions.Losses[0]))
            .ToList();
        List<string> rows = [.. found.Select(entry => entry.Label).Distinct()];
        List<IntervalKind> kinds = [.. found.Select(entry => entry.Estimate.Output.Interval).OfType<IntervalKind>().Distinct()];

        // One estimate with one interval is quicker to read in the table.
        if (kinds.Count == 0 || (!predictions && rows.Count == 1 && kinds.Count == 1))
        {
            return null;
        }

        var kindsByRow = found.Where(entry => entry.Estimate.Output.Interval is not null)
            .GroupBy(entry => entry.Label)
            .ToDictionary(row => row.Key, row => row.Select(entry => entry.Estimate.Output.Interval).Distinct().ToList());
        Panel[] panels = [.. found.GroupBy(entry => entry.Estimate.Output.Target.Text).Select(target => new Panel(
            Wording.Symbols(target.Key),
            new(predictions ? "time" : ""),
            new("") { Categories = rows },
            [
                .. kinds.Select((kind, series) => new Layer.Segments(
                    [.. target.Where(entry => entry.Estimate.Output.Interval == kind)
                        .Select(entry => Stroke(entry.Label, entry.Estimate))])
                {
                    Series = series,
                    Legend = kind.Name,
                    Thickness = 2,
                }),
                new Layer.Markers([.. target.Where(entry => entry.Estimate.Output.Interval is null && entry.IsFirstLoss)
                    .Select(entry => new Point(entry.Estimate.Value, rows.IndexOf(entry.Label)))])
                {
                    Legend = predictions ? "prediction" : "estimate",
                },
            ]))];
        return new PageItem.Plot(
            new Chart($"{(predictions ? "Prediction intervals" : "Intervals")} for {family.Model.Name}", panels)
            {
                PanelHeight = AxesHeight + (RowHeight * rows.Count),
            },
            $"At the {Wording.Percent(level)} level. A Bayesian point is the one under the first loss.");

        (Point, Point) Stroke(string row, Estimate interval)
        {
            var own = kindsByRow[row];
            double y = rows.IndexOf(row)
                + (Math.Min(Spacing, 0.7 / own.Count) * (own.IndexOf(interval.Output.Interval) - ((own.Count - 1) / 2.0)));
            return (new(interval.Value, y), new(interval.Upper, y));
        }
    }
}
