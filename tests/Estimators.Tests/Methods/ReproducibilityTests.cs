using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Simulation;

namespace SimFarm.Estimators.Tests.Methods;

public class ReproducibilityTests
{
    public static TheoryData<string> Methods => [.. MethodCatalog.BuiltIn.All.Select(method => method.Name)];

    /// <summary>Small samples of unequal size, so that neighbours differ in rows, steps, grids and failures.</summary>
    [Theory]
    [MemberData(nameof(Methods))]
    public void Replication_HasTheSameBits_InAnyLaneAndCompany(string method)
    {
        int numbers = 0;
        foreach (string family in (string[])["inverted-exponentiated-exponential", "linear-failure-rate", "power"])
        {
            var asking = new Asking(family, method)
            {
                Priors = "gamma(2, 1); gamma(0.5, 0.5)",
                Targets = $"alpha; hazard(0.3){(family == "power" && method == "quadrature" ? "" : "; censored(8)")}",
                Losses = "squared; linex(-1); entropy(1); absolute",
                Intervals = string.Join(';', IntervalKind.All.Select(kind => kind.Name)),
                Options = new()
                {
                    ["draws"] = 300,
                    ["burn-in"] = 100,
                    ["resamples"] = 20,
                },
            };
            Experiment experiment = asking.Experiment(
                DistanceTests.NeedsCompleteSample(method)
                    ? "complete n=9"
                    : "multiply-hybrid n=9 r=1 time=0.7 missing=[3]",
                1.2,
                0.8);
            Estimator estimator = asking.Estimator();
            var simulator = new Simulator();
            OutputColumn[] whole = simulator.Run(experiment, estimator, 0, 32),
                shifted = simulator.Run(experiment, estimator, 5, 27);
            numbers += shifted[0].Value.Count(double.IsFinite);
            foreach ((OutputColumn a, OutputColumn b) in whole.Zip(shifted))
            {
                Assert.Equal(a.Status[5..], b.Status);
                Assert.Equal(a.Value[5..], b.Value);
                Assert.Equal(a.Upper?[5..], b.Upper);
                Assert.Equal(a.Realised?[5..], b.Realised);
                Assert.Equal(a.Cautions[5..], b.Cautions);
            }
        }

        // NaN equals NaN here, so a method that always failed would pass.
        Assert.NotEqual(0, numbers);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Output_DoesNotDependOnTheOtherQuestions(string method)
    {
        var few = new Asking("weibull", method)
        {
            Priors = "gamma(2, 1)",
            Targets = "scale",
            Options = new() { ["draws"] = 300, ["resamples"] = 20 },
        };
        Asking many = few with
        {
            Targets = "future(1, 2); scale",
            Losses = "squared; entropy(1)",
            Intervals = "profile; bootstrap-t; hpd",
        };
        Experiment experiment = few.Experiment(
            DistanceTests.NeedsCompleteSample(method) ? "complete n=9" : "type-2 n=9 r=6", 1.2, 0.8);
        double[] alone = few.Simulate(experiment, 32)[0].Value;
        Assert.Contains(alone, double.IsFinite);
        Assert.Equal(alone, many.Simulate(experiment, 32)[many.Estimator().PointOutput(1)].Value);
    }
}
