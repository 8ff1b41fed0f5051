using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Fitting;

/// <summary>One parameter's posterior as its distribution function, whether integrated or sampled.</summary>
internal sealed class PosteriorShape
{
    private const int Bins = 40;

    // The share in each tail that a plot may always leave out.
    private const double Negligible = 0.001;

    // In interquartile ranges from the median. An exponential's last thousandth starts at 5.7.
    private const double Reach = 6;

    private readonly double[] values, below;
    private readonly double[]? densities;

    public PosteriorShape(double[][] chains)
    {
        values = [.. chains.SelectMany(chain => chain).Where(double.IsFinite).DefaultIfEmpty().Order()];
        below = [.. values.Select((_, i) => (i + 0.5) / values.Length)];
    }

    public PosteriorShape(DensityCurve curve)
    {
        var points = curve.Values.Zip(curve.Densities).Where(one => double.IsFinite(one.First * one.Second))
            .DefaultIfEmpty().OrderBy(one => one.First).ToList();
        (values, densities) = ([.. points.Select(one => one.First)], [.. points.Select(one => one.Second)]);
        double[] masses = new double[values.Length];
        for (int i = 1; i < values.Length; i++)
        {
            // In a heavy tail, neighbours differ by large factors, and only the logarithm is sampled finely.
            masses[i] = masses[i - 1] + (values[0] > 0
                ? (Math.Log(values[i]) - Math.Log(values[i - 1]))
                    * ((densities[i] * values[i]) + (densities[i - 1] * values[i - 1]))
                : (values[i] - values[i - 1]) * (densities[i] + densities[i - 1]));
        }

        // The curve comes without its negligible tails.
        below = [.. masses.Select(mass => double.Lerp(Negligible, 1 - Negligible, mass / masses[^1]))];
    }

    public bool IsPositive => Quantile(Negligible) > 0;

    /// <summary>Whether a tail would squeeze the bulk into a corner of a linear axis.</summary>
    public bool IsHeavy => Range(inLogs: false).IsCut || Quantile(0.75) > 10 * Quantile(0.25) && IsPositive;

    /// <summary>The stretch to draw, and whether it leaves out more than the negligible tails.</summary>
    public (double From, double To, bool IsCut) Range(bool inLogs)
    {
        double At(double p) => inLogs ? Math.Log(Quantile(p)) : Quantile(p);
        double median = At(0.5), reach = Reach * (At(0.75) - At(0.25));
        double from = Math.Max(At(Negligible), median - reach), to = Math.Min(At(1 - Negligible), median + reach);
        bool isCut = from > At(Negligible) || to < At(1 - Negligible);
        return inLogs ? (Math.Exp(from), Math.Exp(to), isCut) : (from, to, isCut);
    }

    /// <param name="inLogs">For the density of the logarithm, which is what a logarithmic axis must show.</param>
    public List<Point> Density(bool inLogs)
    {
        var (from, to, _) = Range(inLogs);
        if (densities is not null)
        {
            return [.. values.Zip(densities, (x, y) => new Point(x, inLogs ? x * y : y))
                .Where(point => point.X >= from && point.X <= to)];
        }

        (from, to) = inLogs ? (Math.Log(from), Math.Log(to)) : (from, to);
        double width = (to - from) / Bins;
        var counts = values.CountBy(draw => Math.Floor(((inLogs ? Math.Log(draw) : draw) - from) / width))
            .ToDictionary();
        return
        [
            .. Enumerable.Range(0, Bins)
                .Select(bin => (Middle: from + ((bin + 0.5) * width), Count: counts.GetValueOrDefault(bin)))
                .Select(
                    bin => new Point(inLogs ? Math.Exp(bin.Middle) : bin.Middle, bin.Count / (width * values.Length))),
        ];
    }

    private double Quantile(double p) =>
        values[Math.Min(Array.BinarySearch(below, p) is var i && i < 0 ? ~i : i, values.Length - 1)];
}
