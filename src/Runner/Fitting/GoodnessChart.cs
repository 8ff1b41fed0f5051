using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.Estimators.Samples;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Fitting;

/// <summary>
/// The data's own curve against fitted ones: survival, P-P, Q-Q, histogram and time on test, and the fitted hazards.
/// </summary>
internal sealed class GoodnessChart
{
    private const int MostPoints = 400, CurvePoints = 200;

    // Times that span more than this factor get a logarithmic axis.
    private const double WideSpan = 1000;

    public const string NoCurve = "Records, and data that are truncated in this way, have no empirical curve here.";

    private readonly EmpiricalCurve curve;
    private readonly Rise[] rises;
    private readonly ShapeChart shape;
    private readonly Scale time;
    private readonly string lateStart;
    private readonly double level, first, last;

    public GoodnessChart(Sample sample, double level)
    {
        this.level = level;
        curve = EmpiricalCurve.Of(WithRangesApart(sample));
        lateStart = sample.Windows.Sum(window => (long)window.Count) == sample.Units
            ? $"The data's curve starts from 1 at the first entry, at {Wording.Number(sample.Windows[0].Lower)}, "
                + "so it lies above the "
                + "families' curves by the share that fails before then. "
            : "";
        int stride = 1 + (curve.Rises.Count / MostPoints);
        rises = [.. curve.Rises.Where((_, i) => i % stride == 0 || i >= curve.Rises.Count - 2)];

        double[] times = [.. sample.Observations.SelectMany(o => new[] { o.Lower, o.Upper })
            .Where(t => double.IsFinite(t) && t != 0)];
        (first, last) = (times.DefaultIfEmpty(0).Min(), times.DefaultIfEmpty(1).Max());
        time = new Scale("time") { Logarithmic = first > 0 && last > WideSpan * first };

        // Times far from 0 get a margin of 5% of their range, and some margin even if they are all tied.
        first = time.Logarithmic ? first / 2
            : first > 0 && last > 2 * first ? 0
            : first - (0.05 * Math.Max(last - first, 1e-3 * Math.Abs(last)));
        shape = new(curve, time.Logarithmic ? first : Math.Min(first, 0));
    }

    public static string Title(IReadOnlyList<FittedCurve> fits) => fits.Count == 1
        ? $"The fit of {fits[0].Family}{(fits[0].Part.Length > 0 ? $" to {fits[0].Part}" : "")}"
        : "The fitted families";

    public PageItem Plot(IReadOnlyList<FittedCurve> fits) =>
        curve == EmpiricalCurve.None ? Alone(fits) : Compared(fits);

    private PageItem.Plot Alone(IReadOnlyList<FittedCurve> fits) => new(
        new Chart(Title(fits), [Survival(fits, []), Hazard(fits)]),
        "The families are drawn at their maximum likelihood. " + NoCurve);

    private Panel Survival(IReadOnlyList<FittedCurve> fits, IEnumerable<Layer> empirical) =>
        new("Survival", time, new("share surviving"), [.. empirical, .. Curves(fits, (fit, x) => 1 - fit.Cdf(x))]);

    private Panel Hazard(IReadOnlyList<FittedCurve> fits) =>
        new("Hazard", time, new("fitted hazard rate") { Minimum = 0 }, [.. Curves(fits, Hazard)]);

    private PageItem.Plot Compared(IReadOnlyList<FittedCurve> fits) => new(
        new Chart(
            Title(fits),
            [
                Survival(fits, Empirical()),
                Hazard(fits),
                Against("P-P", new("fitted probability"), new("empirical probability"), fits, (fit, x, p) =>
                    new(fit.Cdf(x), p)),
                Against("Q-Q", time with { Title = "fitted quantile" }, time with { Title = "observed time" }, fits,
                    (fit, x, p) => new(fit.Law.Quantile(p, fit.Theta), x)),
                .. new[] { shape.Histogram(fits, time.Logarithmic), shape.TimeOnTest(fits) }.OfType<Panel>(),
            ]),
        (curve.Name != "Turnbull" ? $"The band around the survival holds pointwise {Wording.Percent(level)} limits. "
            : rises.Any(rise => !rise.IsJump && double.IsFinite(rise.Upper))
                ? "Turnbull's curve may run anywhere within the shaded boxes. "
            : "")
        + lateStart
        + (curve.Converged ? "" : "Its iteration was cut short, so it is only approximate. ")
        + "The families are drawn at their maximum likelihood; in P-P and Q-Q a good fit keeps to the diagonal. "
        + "The histogram has the mass of the data's own curve. The total time on test is concave for a rising hazard, "
        + "and convex for a falling one.");

    /// <summary>
    /// Under a continuous law, a unit that failed by the time of another's failure failed before it. Otherwise the
    /// estimate would put all such units into that failure's jump.
    /// </summary>
    private static Sample WithRangesApart(Sample sample)
    {
        if (sample.UnitsOf(SampleShape.Left) + sample.UnitsOf(SampleShape.Interval) == 0)
        {
            return sample;
        }

        var failures = sample.Observations.Where(seen => seen.IsExact).Select(seen => seen.Upper).ToHashSet();
        return sample.With(sample.Observations.Select(seen =>
            !seen.IsExact && failures.Contains(seen.Upper)
                ? seen with { Upper = Math.BitDecrement(seen.Upper) }
                : seen));
    }

    // A hazard may be unbounded at an end of the support, which would flatten the rest of the curve.
    private double Hazard(FittedCurve fit, double x) => fit.Cdf(x) is < 0.999 and var cdf && cdf > 0.001 * fit.Cdf(last)
        ? fit.Law.Density(x, fit.Theta) / (1 - cdf)
        : double.NaN;

    private IEnumerable<Layer> Curves(IReadOnlyList<FittedCurve> fits, Func<FittedCurve, double, double> height)
    {
        double[] grid = [.. Enumerable.Range(0, CurvePoints + 1).Select(i => (double)i / CurvePoints)
            .Select(
                share => time.Logarithmic ? first * Math.Pow(last / first, share) : first + (share * (last - first)))];
        return fits.Select(fit =>
            new Layer.Line([.. grid.Select(x => new Point(x, height(fit, x)))])
            {
                Series = fit.Rank,
                Legend = fit.Family,
            });
    }

    private IEnumerable<Layer> Empirical()
    {
        double z = Normal.InvCDF(0, 1, (1 + level) / 2);
        List<Point> early = Staircase(rise => rise.Lower, rise => 1 - rise.After);
        List<Point> late = Staircase(rise => rise.Upper, rise => 1 - rise.After);
        yield return curve.Name == "Turnbull"
            ? new Layer.Area(early, late)
            : new Layer.Area(
                Staircase(rise => rise.Upper, rise => rise.SurvivalLimits(z)?.Lower ?? 0),
                Staircase(rise => rise.Upper, rise => rise.SurvivalLimits(z)?.Upper ?? 0));
        yield return new Layer.Line(early) { Thickness = 1.2, Legend = curve.Name };
        yield return new Layer.Line(late) { Thickness = 1.2 };
    }

    /// <summary>Starts at 1 and drops at each rise, but says nothing of the units that outlast the data.</summary>
    private List<Point> Staircase(Func<Rise, double> at, Func<Rise, double> height)
    {
        List<Point> corners = [new(first, 1)];
        foreach (Rise rise in rises.Where(rise => double.IsFinite(rise.Upper)))
        {
            double x = Math.Max(at(rise), first);
            corners.AddRange(corners[^1] with { X = x }, new(x, height(rise)));
        }

        return [.. corners, corners[^1] with { X = last }];
    }

    /// <summary>A jump is plotted at its middle, and a box at its end, where the curve is known.</summary>
    private Panel Against(
        string title, Scale x, Scale y, IReadOnlyList<FittedCurve> fits, Func<FittedCurve, double, double, Point> place)
    {
        Rise[] known = [.. rises.Where(rise => rise.IsJump || rise.After < 1)];
        Layer.Markers[] markers = [.. fits.Select(fit => new Layer.Markers(
            [.. known.Select(
                rise => place(fit, rise.Upper, rise.IsJump ? (rise.Before + rise.After) / 2 : rise.After))])
        {
            Series = fit.Rank,
            Legend = fit.Family,
            Size = known.Length * fits.Count > 100 ? 2 : 3,
        })];
        double[] reach = [.. markers.SelectMany(layer => layer.Points).SelectMany(p => new[] { p.X, p.Y })
            .Where(double.IsFinite).DefaultIfEmpty(1)];
        var diagonal = new Layer.Line([new(reach.Min(), reach.Min()), new(reach.Max(), reach.Max())])
        {
            Dashed = true,
            Thickness = 1,
        };
        return new Panel(title, x, y, [diagonal, .. markers]);
    }
}
