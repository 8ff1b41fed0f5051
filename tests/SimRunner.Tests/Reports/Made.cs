using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Tests.Reports;

/// <summary>Results made up from given estimates of a true value of 0.</summary>
internal static class Made
{
    public static Findings Points(params (string Method, double[] Estimates)[] methods) =>
        From([.. methods.Select(method =>
            (method.Method, method.Estimates.Select(value => new Replicate(value, double.NaN, 0)).ToArray()))]);

    /// <summary>Intervals of a fixed half-width around the given centres.</summary>
    public static Findings Intervals(double[] centres, params (string Method, double Margin)[] methods) => From(
        [.. methods.Select(method =>
            (method.Method,
                centres.Select(at => new Replicate(at - method.Margin, at + method.Margin, 0)).ToArray()))]);

    /// <summary>Intervals of a fixed half-width, open at the top where the centre is above a threshold.</summary>
    public static Findings OpenIntervals(
        double[] centres, params (string Method, double Margin, double OpenAbove)[] methods) =>
        From([.. methods.Select(method => (method.Method, centres.Select(at => new Replicate(
            at - method.Margin, at > method.OpenAbove ? double.PositiveInfinity : at + method.Margin, 0)).ToArray()))]);

    public static double[] Normal(int count, int seed) =>
        [.. MathNet.Numerics.Distributions.Normal.Samples(new Random(seed), 0, 1).Take(count)];

    private static Findings From((string Method, Replicate[] Values)[] methods) => new([.. methods.Select(Row)])
    {
        Level = 0.95,
        Replicates = row => methods.Single(method => method.Method == row.Method).Values,
    };

    private static SummaryRow Row((string Method, Replicate[] Values) method)
    {
        var (points, intervals) = (new PointMeasures(), new IntervalMeasures());
        bool isInterval = !double.IsNaN(method.Values[0].Upper);
        foreach (Replicate one in method.Values.Where(one => one.IsUsable))
        {
            points.Add(one.Value, 0);
            intervals.Add(one.Value, one.Upper, 0);
        }

        IMeasures measures = isInterval ? intervals : points;
        long failed = method.Values.Length - points.Count;
        return new SummaryRow(
            1, [], method.Method, null, "alpha", null, isInterval ? "wald" : null, 0, method.Values.Length, failed,
            failed > 0 ? new() { ["no-maximum"] = failed } : new Dictionary<string, long>(),
            measures.ByName, measures.Warnings.Any() ? string.Join("; ", measures.Warnings) : null);
    }
}
