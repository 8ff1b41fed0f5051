using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Fitting;

/// <summary>
/// The survival of all of a model's groups and causes in one picture: the data's steps beside each fitted curve.
/// </summary>
internal static class GroupChart
{
    private const int MostSteps = 200, CurvePoints = 200;

    public static PageItem? Plot(FamilyFit fit)
    {
        FittedCurve[] curves = [.. fit.Curves.Where(curve => !curve.IsOfResiduals)];
        if (curves.Length < 2)
        {
            return null;
        }

        double[] times = [.. curves.SelectMany(curve => Times(curve))];
        (double first, double last) = (Math.Min(times.Min(), 0), times.Max());
        Layer[] layers = [.. curves.SelectMany((curve, series) => new Layer[]
        {
            new Layer.Line(Steps(curve, first)) { Steps = true, Solid = true, Thickness = 0.8, Series = series },
            new Layer.Line([.. Enumerable.Range(0, CurvePoints + 1)
                .Select(i => double.Lerp(first, Math.Min(last, curve.KnownUntil), (double)i / CurvePoints))
                .Select(x => new Point(x, 1 - curve.Cdf(x)))])
            {
                Series = series,
                Legend = curve.Part.Length > 0 ? curve.Part : "any cause",
            },
        })];
        var panel = new Panel("Survival", new("time"), new("share surviving"), layers);
        return new PageItem.Plot(
            new Chart($"Each part under {fit.Model.Name}", [panel]) { Columns = 1 },
            "The steps are the data's own estimates, and the smooth curves are the model at "
            + (fit.IsSupremum ? "the supremum of its likelihood." : "its maximum likelihood."));
    }

    private static IEnumerable<double> Times(FittedCurve curve) =>
        curve.Sample.Observations.SelectMany(seen => new[] { seen.Lower, seen.Upper }).Where(double.IsFinite);

    private static List<Point> Steps(FittedCurve curve, double first)
    {
        Rise[] rises = [.. EmpiricalCurve.Of(curve.Sample).Rises.Where(rise => double.IsFinite(rise.Upper))];
        int stride = 1 + (rises.Length / MostSteps);
        IEnumerable<Rise> shown = rises.Where((_, i) => i % stride == 0 || i == rises.Length - 1);
        List<Point> steps = [new(first, 1), .. shown.Select(rise => new Point(rise.Upper, 1 - rise.After))];
        return rises is [] && curve.Sample.Failures > 0 ? [] : [.. steps, steps[^1] with { X = Times(curve).Max() }];
    }
}
