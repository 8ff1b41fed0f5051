using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Fitting;

/// <summary>Whole-numbered data against fitted laws: probabilities, survival, hazards and P-P.</summary>
internal sealed class DiscreteChart
{
    private const int MostValues = 200;

    private readonly EmpiricalCurve curve;
    private readonly Rise[] jumps;
    private readonly double last;

    public DiscreteChart(Sample sample)
    {
        curve = EmpiricalCurve.Of(sample);
        Rise[] known = [.. curve.Rises.Where(rise => rise.Upper - rise.Lower <= 1)];
        jumps = [.. known.Where((_, i) => i % (1 + (known.Length / MostValues)) == 0)];
        last = sample.Observations.Max(seen => double.IsFinite(seen.Upper) ? seen.Upper : seen.Lower);
    }

    public PageItem Plot(IReadOnlyList<FittedCurve> fits)
    {
        var value = new Scale("value");
        return new PageItem.Plot(
            new Chart(GoodnessChart.Title(fits),
            [
                new("Probabilities", value, new("P(X = x)") { Minimum = 0 },
                    [Bars(rise => rise.After - rise.Before), .. Fitted(fits, Mass)]),
                new("Survival", value, new("P(X > x)") { Minimum = 0 },
                    [Bars(rise => 1 - rise.After), .. Fitted(fits, (fit, x) => 1 - fit.Cdf(x))]),
                new("Hazard", value, new("P(X = x given X ≥ x)") { Minimum = 0 },
                [
                    Bars(rise => (rise.After - rise.Before) / (1 - rise.Before)),
                    .. Fitted(fits, (fit, x) => Mass(fit, x) / fit.Law.Survival(x - 1, fit.Theta)),
                ]),
                new("P-P", new("fitted probability"), new("empirical probability"),
                [
                    new Layer.Line([new(0, 0), new(1, 1)]) { Dashed = true, Thickness = 1 },
                    .. Markers(fits, fit => jumps.Select(rise => new Point(fit.Cdf(rise.Upper), rise.After))),
                ]),
            ]),
            curve == EmpiricalCurve.None
                ? GoodnessChart.NoCurve
                : "The bars are the data's own estimates, and the points are the families at their maximum likelihood. "
                    + "A good fit meets the tops of the bars, and keeps to the dashed diagonal.");
    }

    private static double Mass(FittedCurve fit, double x) => fit.Law.Density(x, fit.Theta);

    private static IEnumerable<Layer> Markers(
        IReadOnlyList<FittedCurve> fits, Func<FittedCurve, IEnumerable<Point>> points) =>
        fits.Select(fit => new Layer.Markers([.. points(fit)]) { Series = fit.Rank, Legend = fit.Family });

    private Layer.Segments Bars(Func<Rise, double> height) =>
        new([.. jumps.Select(rise => (new Point(rise.Upper, 0), new Point(rise.Upper, height(rise))))])
        {
            Legend = curve.Name,
            Thickness = jumps.Length > 40 ? 1.2 : 4,
        };

    private IEnumerable<Layer> Fitted(IReadOnlyList<FittedCurve> fits, Func<FittedCurve, double, double> height) =>
        Markers(fits, fit =>
        {
            double first = Math.Min(fit.Law.Quantile(1e-4, fit.Theta), jumps is [var one, ..] ? one.Upper : last);
            double stride = 1 + Math.Floor((last - first) / MostValues);
            return Enumerable.Range(0, MostValues + 1).Select(i => first + (i * stride)).TakeWhile(x => x <= last)
                .Select(x => new Point(x, height(fit, x)));
        });
}
