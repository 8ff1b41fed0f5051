using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Fitting;

/// <summary>Each target's estimates and intervals against a swept name, with the other names held.</summary>
internal static class SweepCharts
{
    private const int MostCharts = 40;

    // Values that span more than these factors get a logarithmic axis.
    private const double WidestSweep = 20, WidestEstimates = 100;

    public static IEnumerable<(string, PageItem?)> Of(FitFindings findings)
    {
        var sweep = findings.Analysis.Sweep;
        var lines = (
            from family in findings.Swept.GroupBy(line => line.First.Model.Name)
            where family.Any(line => line.Moves)
            from axis in sweep[0].Values.Index()
            from points in Enumerable.Range(0, sweep.Count)
                .GroupBy(point => SweptFits.Describe(sweep[point].Values.Where((_, i) => i != axis.Index)))
            where points.Count() > 1
            select (family, Name: Wording.Symbols(axis.Item.Key), Held: points.Key,
                Points: points.Select(point => (point, sweep[point].Values[axis.Index].Value))
                    .OrderBy(one => one.Value).ToList()))
            .ToList();
        return from line in lines.Where((_, i) => i % (1 + ((lines.Count - 1) / MostCharts)) == 0)
               let held = line.Held.Length > 0 ? $" at {line.Held}" : ""
               let title = $"Estimates against {line.Name} for {line.family.Key}{held}"
               let targets = line.family.First().First.Estimator.Outputs.Select(output => output.Target.Text).Distinct()
               select (title, (PageItem?)new PageItem.Plot(
                   new(title, [.. targets.Select(target => Panel(target, line.Name, line.family, line.Points))]),
                   "Points are the estimates, under the first loss. "
                       + "Thin curves are the limits of each estimator's first "
                       + $"interval, at the {Wording.Percent(findings.Analysis.Levels[0])} level."));
    }

    private static Panel Panel(
        string target, string name, IEnumerable<SweptFits> methods, List<(int Index, double Value)> points)
    {
        List<Layer> layers = [];
        foreach (SweptFits method in methods)
        {
            List<Point> Curve(bool ofInterval, Func<Estimate, double> value) => points.ConvertAll(point => new Point(
                point.Value,
                method.Fits[point.Index].Result.Estimates.FirstOrDefault(
                    one => one.Output.Target.Text == target
                        && one.Output.Interval is not null == ofInterval) is { } found
                    && found.Status.IsUsable() ? value(found) : double.NaN));

            List<Point> estimates = Curve(false, one => one.Value);
            Layer[] drawn =
            [
                new Layer.Line(Curve(true, one => one.Value)) { Thickness = 0.7 },
                new Layer.Line(Curve(true, one => one.Upper)) { Thickness = 0.7 },
                new Layer.Line(estimates),
                new Layer.Markers(estimates),
            ];
            layers.AddRange(drawn.Select(layer => layer with { Series = method.Place, Legend = method.First.Label }));
        }

        var heights = layers.OfType<Layer.Line>().SelectMany(line => line.Points).Select(point => point.Y);
        return new(
            "",
            Scale.For(name, points.Select(point => point.Value), WidestSweep),
            Scale.For(Wording.Symbols(target), heights, WidestEstimates),
            layers);
    }
}
