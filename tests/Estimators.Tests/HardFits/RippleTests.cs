using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Tests.Methods;

namespace SimFarm.Estimators.Tests.HardFits;

/// <summary>A distance from Pareto's law has a minimum for each number of failures below the scale.</summary>
public class RippleTests
{
    [Fact]
    public void Study_GetsCloser_ThanAnyPointOfAGrid()
    {
        var asking = new Asking("pareto", "cramer-von-mises");
        Experiment experiment = asking.Experiment("complete n=10", 2, 1);
        (OutputColumn[] found, var simulator) = (asking.Simulate(experiment, 96), new Simulator());
        Assert.All(found[0].Status, status => Assert.Equal(Status.Ok, status));
        Assert.All(Enumerable.Range(0, 96), k =>
        {
            double[] times = [.. simulator.DrawByLaw(experiment, k).Pooled.Observations.Select(row => row.Lower)];
            double least = Enumerable.Range(0, 400)
                .Min(i => Distance(times, 0.5 * Math.Pow(1.15, i / 20), 0.8 + (0.03 * (i % 20))));
            Assert.InRange(Distance(times, found[0].Value[k], found[1].Value[k]), 0, least);
        });

        static double Distance(double[] times, double shape, double scale) => times.Order()
            .Select((x, i) => Math.Pow(Math.Max(1 - Math.Pow(scale / x, shape), 0) - ((i + 0.5) / times.Length), 2))
            .Sum();
    }

    /// <summary>The scale is 0.1% above the first failure. The values are SciPy's, from a start in each gap.</summary>
    [Fact]
    public void MinimumBesideAKink_IsAnEstimate()
    {
        double[] times =
        [
            1.0424, 1.0656, 1.0742, 1.1057, 1.154, 1.154, 1.1825, 1.2626, 1.2655, 1.3082, 1.5348, 1.5442, 1.5472,
            1.5659, 1.6437, 1.7922, 2.0623, 2.1163, 2.2522, 2.473, 2.4981, 2.6616, 2.6645, 2.8757, 3.1846, 3.5016,
            3.814, 4.6377, 6.3855, 7.1271,
        ];
        var asking = new Asking("pareto", "anderson-darling-right") { Options = new() { ["resamples"] = 20 } };
        IReadOnlyList<Estimate> found = asking.Fit(new Sample(times.Select(time => Observation.At(time))));

        // A simplex places a minimum to about the root of the rounding error.
        Expect.Relative(1.45073696, found[0].Value, 1e-6);
        Expect.Relative(1.04342816, found[1].Value, 1e-6);
    }
}
