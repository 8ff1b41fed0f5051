using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Simulation;

namespace SimFarm.Estimators.Tests.Methods;

public class MaximumLikelihoodTests
{
    private const double Z = 1.959963984540054;

    [Fact]
    public void Exponential_UnderTypeTwo_HasTheExactBiasErrorAndCoverage()
    {
        var asking = new Asking("exponential", "mle") { Intervals = "wald" };
        OutputColumn[] columns = asking.Simulate(asking.Experiment("type-2 n=12 r=7", 3), 100_000);

        // The estimate is θ times a gamma(r, r) variable.
        Expect.Mean(3, columns[0].Value);
        Expect.Mean(9.0 / 7, columns[0].Value.Select(estimate => (estimate - 3) * (estimate - 3)));
        double half = Z / Math.Sqrt(7),
            coverage = Gamma.CDF(7, 7, 1 / (1 - half)) - Gamma.CDF(7, 7, 1 / (1 + half));
        Expect.Share(coverage, columns[1].Value.Zip(columns[1].Upper!, (lower, upper) => lower <= 3 && 3 <= upper));
    }

    [Theory]
    [InlineData(10, 3, 5, 0.5)]
    [InlineData(20, 3, 15, 1e9)]
    [InlineData(15, 2, 15, 1e-9)]
    public void Power_DoublyCensored_MatchesTheClosedForm(int n, int r, int s, double sigma)
    {
        var asking = new Asking("power", "mle") { Intervals = "wald" };
        Experiment experiment = asking.Experiment($"doubly n={n} r={r} s={s}", 2, sigma);
        OutputColumn[] columns = asking.Simulate(experiment, 200);
        var simulator = new Simulator();
        for (int k = 0; k < 200; k++)
        {
            double[] x = simulator.Draw(experiment, k).Times();
            double alpha = x.Length / (x.Sum(time => Math.Log(x[^1] / time)) + ((r - 1) * Math.Log(x[^1] / x[0])));
            Expect.Relative(alpha, columns[0].Value[k], 1e-8);
            Expect.Relative(x[^1] * Math.Pow((double)n / s, 1 / alpha), columns[2].Value[k], 1e-8);
            Assert.Equal(s == n ? Status.Boundary : Status.Ok, columns[0].Status[k]);
            Assert.Equal(s == n ? Status.NotApplicable : Status.Ok, columns[1].Status[k]);
        }
    }

    [Theory]
    [InlineData(0.2, 1e-9)]
    [InlineData(1.5, 2)]
    [InlineData(40, 1e9)]
    public void Weibull_AtAnyScale_SolvesItsLikelihoodEquation(double shape, double scale)
    {
        var asking = new Asking("weibull", "mle");
        Experiment experiment = asking.Experiment("type-2 n=30 r=4", shape, scale);
        OutputColumn[] columns = asking.Simulate(experiment, 300);
        var simulator = new Simulator();
        for (int k = 0; k < 300; k++)
        {
            double[] x = simulator.Draw(experiment, k).Times(),
                logs = [.. x.Select(time => Math.Log(time / x[^1]))];
            double Score(double c) =>
                (1 / c) + logs.Average() - (logs.Sum(l => l * Math.Exp(c * l)) / (26 + logs.Sum(l => Math.Exp(c * l))));
            Expect.Relative(Brent.FindRoot(Score, 1e-3, 1e5, 1e-11, 500), columns[0].Value[k], 1e-8);
        }
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e4)]
    public void HeavyTailedSample_AtAnotherScale_GivesTheSameShape(double scale)
    {
        var asking = new Asking("inverted-exponentiated-exponential", "mle");
        Experiment experiment = asking.Experiment("multiply n=12 missing=[1,2,5,6,12]", 0.3, scale);
        OutputColumn shape = asking.Simulate(experiment, 1000)[0];
        Assert.All(shape.Status, status => Assert.Equal(Status.Ok, status));
        var simulator = new Simulator();
        for (int k = 0; k < 40; k++)
        {
            Sample rescaled = new(simulator.Draw(experiment, k).Observations
                .Select(o => o with { Lower = o.Lower / scale, Upper = o.Upper / scale }));
            Expect.Relative(SampleFit.Maximize(rescaled, asking.Model).Theta[0], shape.Value[k], 1e-7);
        }
    }

    [Fact]
    public void LinearFailureRate_IsOnTheBoundary_ExactlyWhenTheSlopeThereIsNegative()
    {
        var asking = new Asking("linear-failure-rate", "mle");
        Experiment experiment = asking.Experiment("complete n=12", 2, 5);
        OutputColumn[] columns = asking.Simulate(experiment, 500);
        var simulator = new Simulator();
        for (int k = 0; k < 500; k++)
        {
            double[] x = simulator.Draw(experiment, k).Times();
            double sum = x.Sum(),
                halfSquares = x.Sum(time => time * time) / 2;
            bool betaIsZero = sum * sum / 12 < halfSquares,
                alphaIsZero = x.Sum(time => halfSquares / 12 / time) < sum;
            Assert.Equal(betaIsZero || alphaIsZero ? Status.Boundary : Status.Ok, columns[0].Status[k]);
            Assert.Equal((alphaIsZero, betaIsZero), (columns[0].Value[k] == 0, columns[1].Value[k] == 0));
        }

        Assert.Contains(0, columns[0].Value);
        Assert.Contains(0, columns[1].Value);
    }

    [Fact]
    public void TypeOneSample_WithoutFailures_HasNoMaximum()
    {
        var asking = new Asking("exponential", "mle");
        OutputColumn column = asking.Simulate(asking.Experiment("type-1 n=5 time=1", 5), 4000)[0];
        Expect.Share(Math.Exp(-1), column.Status.Select(status => status == Status.NoMaximum));
        Assert.All(
            column.Status.Zip(column.Value), one => Assert.Equal(one.First == Status.Ok, double.IsFinite(one.Second)));
    }

    [Theory]
    [InlineData("weibull", 3.0)]
    [InlineData("lognormal", 1e9)]
    [InlineData("gamma", 0.7)]
    [InlineData("log-logistic", 1.0)]
    [InlineData("power", 2.0)]
    [InlineData("inverted-exponentiated-exponential", 2.0)]
    public void TiedSample_HasNoMaximum(string family, double time) =>
        Assert.All(new Asking(family, "mle").Fit(new([Observation.At(time, 6)])), estimate =>
            Assert.Equal(Status.NoMaximum, estimate.Status));

    [Fact]
    public void Slope_WhereAProductOfFactorsLosesItsDigits_ComesFromTheLogarithms()
    {
        double[] times = [1, 2, 3];
        var (samples, family) = (new SampleLanes(), Model.Of(FamilyCatalog.Find("exponentiated-exponential")!));
        samples.Broadcast(Expect.FirstOf(3, times));
        var likelihood = new Likelihood(family, samples.Shape);
        likelihood.Load(new(samples));

        // In lane 1 every factor 1 − exp(−λx) is within 1e-17 of 1.
        Lanes alpha = Lanes.From(lane => lane == 1 ? 1e20 : 2), lambda = Lanes.From(lane => lane == 1 ? 40 : 1);
        likelihood.ExpandThrice([alpha, lambda], Mask.Every);
        Expect.Relative(1.5 + times.Sum(x => Math.Log(1 - Math.Exp(-x))), likelihood.Derivative(0)[0], 1e-13);
        Expect.Relative(3e-20 - times.Sum(x => Math.Exp(-40 * x)), likelihood.Derivative(0)[1], 1e-13);
    }

    [Theory]
    [InlineData("mle")]
    [InlineData("lindley")]
    [InlineData("tierney-kadane")]
    public void Derivatives_WhereAProductOfFactorsLosesItsDigits_ReachEveryMethod(string method)
    {
        var asking = new Asking("exponentiated-exponential", method)
        {
            Priors = "power(-1)",
            Targets = "lambda",
            Intervals = "profile",
        };
        OutputColumn[] columns = asking.Simulate(asking.Experiment("complete n=200", 1e9, 1), 8);
        Assert.All(columns, column => Assert.All(column.Value, lambda => Assert.InRange(lambda, 0.6, 1.4)));
    }

    [Fact]
    public void Functions_GetDeltaMethodIntervals()
    {
        Sample sample = Expect.FirstOf(9, 0.4, 1.1, 1.9, 2.5);
        double scale = sample.TimeOnTest() / 4,
            reliability = Math.Exp(-2 / scale),
            half = Z * reliability * 2 / scale / 2;
        IReadOnlyList<Estimate> fit = new Asking("exponential", "mle")
        {
            Targets = "reliability(2); 1/scale",
            Intervals = "wald; log-wald",
        }.Fit(sample);
        Expect.Relative(reliability - half, fit[1].Value, 1e-5);
        Expect.Relative(reliability + half, fit[1].Upper, 1e-5);
        Expect.Relative(Math.Exp(Z / 2) / scale, fit[5].Upper, 1e-5);
    }

    [Fact]
    public void QuantileWithoutClosedForm_GetsTheSameIntervalAsOneWith()
    {
        Sample sample = Expect.FirstOf(9, 0.4, 1.1, 1.9, 2.5);
        var closed = new Asking("exponential", "mle")
        {
            Targets = "quantile(0.75) - quantile(0.25)",
            Intervals = "wald; profile",
        };
        foreach (
            (Estimate expected, Estimate actual) in closed
                .Fit(sample)
                .Zip((closed with { Model = Asking.Known("gamma", "shape", 1) }).Fit(sample)))
        {
            Assert.Equal(expected.Upper, actual.Upper, 1e-4 * expected.Upper);
        }
    }
}
