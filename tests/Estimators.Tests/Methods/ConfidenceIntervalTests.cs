using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;

namespace SimFarm.Estimators.Tests.Methods;

public class ConfidenceIntervalTests
{
    private const double HalfChiSquare = 3.841458820694124 / 2;

    private static readonly double[] Times = [0.31, 0.52, 0.77, 1.05, 1.2, 1.61, 1.9, 2.43];

    [Theory]
    [InlineData("mle", "wald; log-wald; profile", 4000)]
    [InlineData("mle", "bootstrap-p; bootstrap-t", 800)]
    [InlineData("mps", "wald; log-wald", 4000)]
    public void Coverage_InALargeSample_IsNominal(string method, string intervals, int replications)
    {
        var asking = new Asking("weibull", method)
        {
            Targets = "shape; reliability(1)",
            Intervals = intervals,
            Level = 0.9,
            Options = new() { ["resamples"] = 99 },
        };
        Experiment experiment = asking.Experiment("hybrid-1 n=500 r=400 time=2.7", 1.5, 2);
        foreach (
            (Output output, OutputColumn column) in asking
                .Estimator()
                .Outputs.Zip(asking.Simulate(experiment, replications))
                .Where(o => o.Second.Upper is not null))
        {
            double truth = output.Target.Truth(experiment.Source, experiment.Theta)!.Value;
            Expect.Share(0.9, column.Value.Zip(column.Upper!, (lower, upper) => lower <= truth && truth <= upper));
        }
    }

    [Fact]
    public void BootstrapT_OfAnExponentialScale_IsExactEvenWithThreeFailures()
    {
        var asking = new Asking("exponential", "mle")
        {
            Intervals = "bootstrap-t; bootstrap-p",
            Level = 0.9,
            Options = new() { ["resamples"] = 199 },
        };
        OutputColumn[] columns = asking.Simulate(asking.Experiment("type-2 n=10 r=3", 2), 8000);
        Expect.Share(0.9, columns[1].Value.Zip(columns[1].Upper!, (lower, upper) => lower <= 2 && 2 <= upper));

        // The tenth smallest of 199 resamples has a Beta(10, 190) probability below it.
        Expect.Mean(
            0.05, columns[2].Value.Zip(columns[0].Value, (lower, estimate) => Gamma.CDF(3, 3, lower / estimate)));
    }

    [Fact]
    public void Bootstrap_ReportsResamplesWithoutAnEstimate()
    {
        var asking = new Asking("exponential", "mle") { Intervals = "bootstrap-p" };
        Estimate interval = asking.Fit(new([Observation.At(0.3), Observation.At(0.8), Observation.After(1, 20)]))[1];
        Assert.Equal((Status.Ok, Cautions.FailedResamples), (interval.Status, interval.Cautions));
    }

    [Fact]
    public void CorrectedMle_OfAnExponentialRate_HasTheBiasThatTheoryLeaves()
    {
        // The MLE has mean c·rate with c = r/(r − 1), so the corrected one has mean (2 − c)·c·rate.
        var asking = new Asking("exponential", "mle-corrected")
        {
            Targets = "1/scale",
            Options = new() { ["resamples"] = 100 },
        };
        Expect.Mean((2 - 1.125) * 1.125 / 2, asking.Simulate(asking.Experiment("type-2 n=12 r=9", 2), 20_000)[0].Value);
    }

    [Fact]
    public void Profile_OfWeibullTargets_MatchesADirectSearch()
    {
        IReadOnlyList<Estimate> fit = new Asking("weibull", "mle")
        {
            Targets = "shape; quantile(0.1)",
            Intervals = "profile",
        }.Fit(Expect.FirstOf(12, Times));
        double OverScale(double shape) => Highest(logScale => Weibull(shape, Math.Exp(logScale)));
        double OverShape(double q) =>
            Highest(logShape => Weibull(Math.Exp(logShape), q / Math.Pow(-Math.Log(0.9), Math.Exp(-logShape))));
        double floor = OverScale(fit[0].Value) - HalfChiSquare;
        Expect.Relative(Brent.FindRoot(shape => OverScale(shape) - floor, 0.3, fit[0].Value), fit[1].Value, 1e-5);
        Expect.Relative(Brent.FindRoot(shape => OverScale(shape) - floor, fit[0].Value, 9), fit[1].Upper, 1e-5);
        Expect.Relative(Brent.FindRoot(q => OverShape(q) - floor, 0.01, fit[2].Value), fit[3].Value, 1e-5);
        Expect.Relative(Brent.FindRoot(q => OverShape(q) - floor, fit[2].Value, 2), fit[3].Upper, 1e-5);

        static double Weibull(double shape, double scale) =>
            Times.Sum(x => MathNet.Numerics.Distributions.Weibull.PDFLn(shape, scale, x))
            - (4 * Math.Pow(Times[^1] / scale, shape));
    }

    [Fact]
    public void Profile_OnTheBoundary_StartsThere()
    {
        // A uniform law: the likelihood is σ^−n from the largest time on.
        Estimate interval = new Asking(Asking.Known("power", "alpha", 1), "mle") { Intervals = "profile" }.Fit(
            Expect.FirstOf(8, Times))[1];
        Assert.Equal(Status.Boundary, interval.Status);
        Expect.Relative(Times[^1], interval.Value, 1e-8);
        Expect.Relative(Times[^1] * Math.Exp(HalfChiSquare / 8), interval.Upper, 1e-5);
    }

    [Fact]
    public void Profile_ThatNeverFalls_ReachesZeroOrHasNoLimit()
    {
        Sample sample = Expect.FirstOf(12, Times);
        Estimate beta = new Asking("linear-failure-rate", "mle") { Targets = "beta", Intervals = "profile" }
            .Fit(sample)[1];
        Assert.Equal((Status.Ok, 0), (beta.Status, beta.Value));

        // The Lomax law tends to the exponential, which these data do not reject.
        IReadOnlyList<Estimate> lomax = new Asking("lomax", "mle") { Intervals = "profile" }.Fit(
            Expect.FirstOf(8, 0.05, 0.1, 0.3, 0.4, 0.9, 1.3, 2.5, 7));
        Assert.Equal((Status.Ok, double.PositiveInfinity), (lomax[1].Status, lomax[1].Upper));
        Assert.InRange(lomax[1].Value, 0.01, lomax[0].Value);
    }

    /// <summary>By golden section.</summary>
    private static double Highest(Func<double, double> function)
    {
        (double low, double high) = (-3, 4);
        while (high - low > 1e-9)
        {
            double step = 0.382 * (high - low);
            (low, high) = function(low + step) > function(high - step) ? (low, high - step) : (low + step, high);
        }

        return function(low);
    }
}
