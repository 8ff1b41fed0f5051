using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.Tests.Methods;

internal static class Expect
{
    /// <summary>Four standard errors leave one false alarm in 16,000 checks.</summary>
    public const double StandardErrors = 4;

    public static void Relative(double expected, double actual, double tolerance) =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance * Math.Abs(expected),
            $"{actual} is not within {tolerance} of {expected}");

    public static void Mean(double expected, IEnumerable<double> values)
    {
        double[] all = [.. values];
        double mean = all.Average(),
            error = Math.Sqrt(all.Sum(value => (value - mean) * (value - mean)) / all.Length / (all.Length - 1));

        // One wild value would widen the error as much as it moves the mean, and so pass whatever its size.
        double largest = all.Max(value => (value - mean) * (value - mean)) / all.Length / (all.Length - 1);
        Assert.True(largest <= 0.8 * error * error, "One value gives nearly all of the variance.");
        Assert.Equal(expected, mean, StandardErrors * error);
    }

    public static void Share(double expected, IEnumerable<bool> events)
    {
        bool[] all = [.. events];
        Assert.Equal(
            expected,
            all.Count(happened => happened) / (double)all.Length,
            StandardErrors * Math.Sqrt(expected * (1 - expected) / all.Length));
    }

    public static double TimeOnTest(this Sample sample) =>
        sample.Observations.Sum(observation => observation.Lower * observation.Count);

    public static double[] Times(this Sample sample) =>
        [.. sample.Observations.Where(o => o.IsExact).SelectMany(o => Enumerable.Repeat(o.Lower, o.Count))];

    public static Sample FirstOf(int n, params double[] times) =>
        Sample.FromRanks(times, [.. Enumerable.Range(1, times.Length)], n);
}
