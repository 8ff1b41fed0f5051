using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Fitting;

/// <summary>
/// The histogram and the total time on test. Both are read from the data's own curve, so they allow for censoring.
/// </summary>
internal sealed class ShapeChart
{
    private const int CurvePoints = 200, MostPoints = 400, MostBins = 30;

    // A pole would flatten the bars, so a density ends this far above the highest.
    private const double Headroom = 1.6;

    private readonly Rise[] rises;

    /// <param name="start">Where a range without a lower end is taken to begin.</param>
    public ShapeChart(EmpiricalCurve curve, double start) => rises =
    [
        .. curve.Rises.Where(rise => double.IsFinite(rise.Upper))
            .Select(rise => double.IsFinite(rise.Lower) ? rise : rise with { Lower = Math.Min(start, rise.Upper) }),
    ];

    /// <summary>Null unless the curve rises over some stretch of time.</summary>
    /// <param name="inLogs">Whether the bars are to be of equal width in the logarithm of the time.</param>
    public Panel? Histogram(IReadOnlyList<FittedCurve> fits, bool inLogs)
    {
        Func<double, double> forward = inLogs ? Math.Log : time => time, back = inLogs ? Math.Exp : at => at;
        double first = rises.Select(rise => forward(rise.Lower)).FirstOrDefault(double.IsFinite, double.NaN);
        if (rises is not [.., var last] || Edges(first, forward(last.Upper)) is not [_, _, ..] edges)
        {
            return null;
        }

        // Bars hold their upper edges. The first also holds a failure on its lower edge, and the last ends with the
        // data.
        edges[^1] = last.After < 1 ? forward(last.Upper) : edges[^1];
        double[] below = [rises[0].Lower < back(edges[0]) && inLogs ? Cdf(back(edges[0])) : 0,
            .. edges[1..^1].Select(edge => Cdf(back(edge))), last.After];
        List<Point> tops = [.. edges.Skip(1).SelectMany((edge, i) =>
        {
            double height = (below[i + 1] - below[i]) / (edge - edges[i]);
            return (Point[])
            [
                new(back(edges[i]), 0), new(back(edges[i]), height), new(back(edge), height), new(back(edge), 0),
            ];
        })];
        double ceiling = Headroom * tops.Max(point => point.Y);
        return new(
            "Histogram",
            new("time") { Logarithmic = inLogs },
            new(inLogs ? "density of ln time" : "density") { Minimum = 0 },
            [
                new Layer.Area([tops[0], tops[^1]], tops),
                new Layer.Line(tops) { Thickness = 0.7 },
                .. fits.Select(fit => Curve(
                    fit,
                    from x in Evenly(edges[0], edges[^1]).Select(back)
                    let density = fit.Law.Density(x, fit.Theta) * (inLogs ? x : 1)
                    select new Point(x, density <= ceiling ? density : double.NaN))),
            ]);
    }

    /// <summary>
    /// Scaled by the totals at the last failure, so that a constant hazard gives the diagonal. Null for negative times.
    /// </summary>
    public Panel? TimeOnTest(IReadOnlyList<FittedCurve> fits)
    {
        if (rises is not [{ Lower: >= 0 }, .., { Upper: > 0 } last])
        {
            return null;
        }

        int stride = 1 + (rises.Length / MostPoints);
        List<Point> seen =
            Scaled(rises.SelectMany(rise => (Point[])[new(rise.Lower, rise.Before), new(rise.Upper, rise.After)]));
        return new(
            "Total time on test",
            new("share of the failures"),
            new("share of the total time on test"),
            [
                new Layer.Line([new(0, 0), new(1, 1)]) { Dashed = true, Thickness = 1 },
                new Layer.Markers([.. seen.Skip(1).Where((_, i) => i % (2 * stride) == 1)])
                {
                    Size = 2,
                    Legend = "data",
                },
                .. fits.Where(fit => fit.Cdf(last.Upper) > 0).Select(fit => Curve(fit, Scaled(
                    Evenly(0, last.Upper)
                        .Concat(Evenly(0, fit.Cdf(last.Upper))[1..^1].Select(p => fit.Law.Quantile(p, fit.Theta)))
                        .Where(x => x > 0 && x <= last.Upper).Order().Select(x => new Point(x, fit.Cdf(x)))))),
            ]);
    }

    private static Layer.Line Curve(FittedCurve fit, IEnumerable<Point> points) =>
        new([.. points]) { Series = fit.Rank, Legend = fit.Family };

    private static double[] Evenly(double from, double to) =>
        [.. Enumerable.Range(0, CurvePoints + 1).Select(i => double.Lerp(from, to, (double)i / CurvePoints))];

    /// <summary>
    /// The cdf, and the integral of the survival function from 0, for a cdf that is straight between points.
    /// </summary>
    private static List<Point> Scaled(IEnumerable<Point> cdf)
    {
        List<Point> totals = [default];
        double time = 0;
        foreach (Point next in cdf)
        {
            totals.Add(new(next.Y, totals[^1].Y + ((next.X - time) * (1 - ((totals[^1].X + next.Y) / 2)))));
            time = next.X;
        }

        return [.. totals.Select(point => new Point(point.X / totals[^1].X, point.Y / totals[^1].Y))];
    }

    /// <summary>At round numbers, and about as many as Sturges' rule gives, or Rice's where that is more.</summary>
    private double[] Edges(double from, double to)
    {
        double bins = Math.Min(MostBins, Math.Max(1 + Math.Log2(rises.Length), 2 * Math.Cbrt(rises.Length)));
        double rough = (to - from) / bins, decade = double.Exp10(Math.Floor(Math.Log10(rough)));
        if (!(rough > 1e-12 * Math.Abs(to)))
        {
            return [];
        }

        double width = decade
            * new double[] { 1, 2, 2.5, 5, 10 }.MinBy(lead => Math.Abs(Math.Log(lead * decade / rough)));
        double first = Math.Floor(from / width);

        // A sliver at the end would be a spike, since it ends on a failure.
        double count = (rises[^1].After < 1 ? Math.Round(to / width) : Math.Ceiling(to / width)) - first;
        return [.. Enumerable.Range(0, (int)Math.Max(1, count) + 1).Select(i => (first + i) * width)];
    }

    /// <summary>Mass that the data cannot place is spread evenly over its range.</summary>
    private double Cdf(double x) => Array.FindIndex(rises, rise => rise.Upper > x) is >= 0 and var i
        ? double.Lerp(rises[i].Before, rises[i].After, x <= rises[i].Lower
            ? 0
            : (x - rises[i].Lower) / (rises[i].Upper - rises[i].Lower))
        : rises[^1].After;
}
