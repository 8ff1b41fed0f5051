using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Simulation;

namespace SimFarm.Estimators.Tests.Methods;

/// <summary>Samples on which one climb from the centre goes astray.</summary>
public class HardDistanceTests
{
    // The roots are mpmath's, from the moments' integrals or closed forms. The rules here keep about nine digits.
    private const double Tolerance = 1e-7;

    private const string PowerTail = "(1 + x / b + (x / b)^2)^(-a / 2)";

    /// <summary>
    /// The quantile is not closed, no mean exists at a = 1, and the spread has a least value at about a = 15.
    /// </summary>
    [Theory]
    [InlineData("moments", 2.970939846, 3.662927160)]
    [InlineData("l-moments", 1.479360730, 1.061562144)]
    public void MomentsOfAPowerTail_AreMatched(string method, double a, double b) => AssertRoot(
        Model.Of(new FamilyDefinition("typed", [new("a"), new("b")], FamilyForm.Survival, PowerTail)),
        method,
        [0.11, 0.35, 0.52, 0.9, 1.4, 1.9, 3.1, 11.5],
        [a, b]);

    /// <summary>More than 1% of this law lies within rounding of 1.</summary>
    [Fact]
    public void MomentsWithAPoleAtTheEnd_AreMatched() => AssertRoot(
        Model.Of(FamilyCatalog.Find("kumaraswamy")),
        "l-moments",
        [0.256, 0.552, 0.655, 0.954, 0.987, 0.989, 0.992, 0.999],
        [0.2818616789, 0.1187658779]);

    /// <summary>About 3% of these samples have a lower minimum than the one near the MLE.</summary>
    [Fact]
    public void SmallSample_GetsTheLeastDistanceOnAGrid()
    {
        const int n = 5;
        var asking = new Asking("weibull", "weighted-least-squares");
        Experiment experiment = asking.Experiment($"complete n={n}", 1.5, 2);
        OutputColumn[] estimates = asking.Simulate(experiment, 128);
        var simulator = new Simulator();
        Assert.All(estimates[0].Value.Index(), shape =>
        {
            double[] logs =
                [.. simulator.Draw(experiment, shape.Index).Observations.Select(one => Math.Log(one.Lower))];
            double least = Steps(-1, 4)
                .SelectMany(_ => Steps(logs[0], logs[^1]), (a, b) => Distance(Math.Exp(a), b)).Min();
            Assert.InRange(Distance(shape.Item, Math.Log(estimates[1].Value[shape.Index])), 0, least);

            double Distance(double power, double logScale) => Enumerable.Range(1, n).Sum(i =>
                Math.Pow(1 - Math.Exp(-Math.Exp(power * (logs[i - 1] - logScale))) - (i / (n + 1.0)), 2)
                / (i * (n + 1 - i)));
        });

        static IEnumerable<double> Steps(double from, double to) =>
            Enumerable.Range(0, 41).Select(i => from + ((to - from) * i / 40));
    }

    private static void AssertRoot(Model model, string method, double[] times, double[] root) => Assert.All(
        new Asking(model, method) { Options = new() { ["resamples"] = 20 } }
            .Fit(new(times.Select(time => Observation.At(time)))).Zip(root),
        pair => Assert.Equal(1, pair.First.Value / pair.Second, Tolerance));
}
