using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Simulation;

namespace SimFarm.Estimators.Tests.Methods;

/// <summary>
/// An exponential rate under a gamma prior has a gamma posterior, where every answer has a closed form.
/// </summary>
public class ConjugatePosteriorTests
{
    private const string AllLosses =
        "squared; linex(0.5); linex(-1); entropy(1.5); entropy(-0.5); precautionary; absolute; linex(1e-9)";

    private static readonly Model ByRate = Model.Of(
        new("by-rate", [new("rate")], FamilyForm.Survival, "exp(-rate * x)"));
    private static readonly Sample Data = Expect.FirstOf(10, 0.2, 0.5, 0.6, 1.1, 1.4, 2.0);
    private static readonly double Shape = 2 + 6,
        Rate = 1 + Data.TimeOnTest();

    [Fact]
    public void Quadrature_GivesEveryLossAndInterval()
    {
        IReadOnlyList<Estimate> fit = Ask("quadrature").Fit(Data);
        Assert.All(Exact(Shape, Rate).Zip(fit), pair => Expect.Relative(pair.First, pair.Second.Value, 1e-7));
        Expect.Relative(Gamma.InvCDF(Shape, Rate, 0.025), fit[^2].Value, 1e-6);
        Expect.Relative(Gamma.InvCDF(Shape, Rate, 0.975), fit[^2].Upper, 1e-6);
        Assert.Equal(0.95, Gamma.CDF(Shape, Rate, fit[^1].Upper) - Gamma.CDF(Shape, Rate, fit[^1].Value), 1e-7);
        Expect.Relative(Gamma.PDF(Shape, Rate, fit[^1].Value), Gamma.PDF(Shape, Rate, fit[^1].Upper), 1e-4);
    }

    [Theory]
    [InlineData("metropolis")]
    [InlineData("gibbs")]
    [InlineData("importance")]
    public void Sampler_IsRightOnAverage(string method)
    {
        Asking asking = Ask(method);
        Experiment experiment = asking.Experiment("type-2 n=10 r=6", 0.5);
        OutputColumn[] columns = asking.Simulate(experiment, 128);
        var simulator = new Simulator();
        double[] rates = [.. Enumerable.Range(0, 128).Select(k => 1 + simulator.Draw(experiment, k).TimeOnTest())];
        for (int loss = 0; loss < columns.Length - 2; loss++)
        {
            Expect.Mean(1, columns[loss].Value.Zip(rates, (estimate, rate) => estimate / Exact(Shape, rate)[loss]));
        }

        Expect.Mean(0.025, columns[^2].Value.Zip(rates, (lower, rate) => Gamma.CDF(Shape, rate, lower)));
        Expect.Mean(0.975, columns[^2].Upper!.Zip(rates, (upper, rate) => Gamma.CDF(Shape, rate, upper)));
        double shortest = Brent.FindRoot(
            p => Gamma.PDF(Shape, 1, Gamma.InvCDF(Shape, 1, p)) - Gamma.PDF(Shape, 1, Gamma.InvCDF(Shape, 1, p + 0.95)),
            1e-4,
            0.04);
        Expect.Mean(Gamma.InvCDF(Shape, 1, shortest), columns[^1].Value.Zip(rates, (lower, rate) => lower * rate));
    }

    [Fact]
    public void Approximations_MatchTheirFormulasWorkedByHand()
    {
        double mle = 6 / Data.TimeOnTest(),
            variance = mle * mle / 6;
        Expect.Relative(
            mle + (((1 / mle) - 1) * variance) + (6 / Math.Pow(mle, 3) * variance * variance),
            Ask("lindley").Fit(Data)[0].Value,
            1e-5);

        // Laplace's method on a gamma kernel is Stirling's formula.
        static double LogLaplace(double power, double rate) =>
            ((power + 0.5) * Math.Log(power)) - power - ((power + 1) * Math.Log(rate));
        IReadOnlyList<Estimate> fit = Ask("tierney-kadane").Fit(Data);
        Expect.Relative(Math.Exp(LogLaplace(Shape, Rate) - LogLaplace(Shape - 1, Rate)), fit[0].Value, 1e-8);
        Expect.Relative(Exact(Shape, Rate)[1], fit[1].Value, 1e-8);
        Expect.Relative(Shape / Rate, fit[7].Value, 1e-6);
        Assert.Equal(Status.NotApplicable, fit[6].Status);
    }

    [Theory]
    [InlineData("survivor", 2.0, 1)]
    [InlineData("censored(7)", 2.0, 4)]
    [InlineData("future(1, 12)", 0.0, 12)]
    public void FirstOfSeveralUnits_IsPredictedByALomaxLaw(string target, double start, int units)
    {
        IReadOnlyList<Estimate> fit = (
            Ask("quadrature") with
            {
                Targets = target,
                Losses = "squared; absolute; linex(-2)",
            }).Fit(Data);
        double Quantile(double p) => start + (Rate / units * (Math.Pow(1 - p, -1 / Shape) - 1));
        Expect.Relative(start + (Rate / units / (Shape - 1)), fit[0].Value, 1e-6);
        Expect.Relative(Quantile(0.5), fit[1].Value, 1e-6);
        Assert.Equal(Status.Divergent, fit[2].Status);
        Expect.Relative(Quantile(0.025), fit[3].Value, 1e-6);
        Expect.Relative(Quantile(0.975), fit[3].Upper, 1e-6);
        Assert.Equal(start, fit[4].Value, 1e-12);
        Expect.Relative(Quantile(0.95), fit[4].Upper, 1e-6);
    }

    [Fact]
    public void LastOfManyUnits_HasTheHarmonicMean_AndSeenFailuresAreNotPredicted()
    {
        IReadOnlyList<Estimate> fit = (
            Ask("quadrature") with
            {
                Targets = "future(200, 200); censored(3)",
                Losses = "squared",
                Intervals = "",
            }).Fit(Data);
        Expect.Relative(SpecialFunctions.Harmonic(200) * Rate / (Shape - 1), fit[0].Value, 1e-6);
        Assert.Equal(Status.NotApplicable, fit[1].Status);
    }

    [Fact]
    public void Reliability_HasTheLaplaceTransformAsItsMean()
    {
        IReadOnlyList<Estimate> fit =
            (Ask("quadrature") with { Targets = "reliability(3)", Losses = "squared" }).Fit(Data);
        Expect.Relative(Math.Pow(Rate / (Rate + 3), Shape), fit[0].Value, 1e-8);
        Expect.Relative(Math.Exp(-3 * Gamma.InvCDF(Shape, Rate, 0.975)), fit[1].Value, 1e-6);
    }

    private static Asking Ask(string method) =>
        new(ByRate, method)
        {
            Priors = "gamma(2, 1)",
            Losses = AllLosses,
            Intervals = "equal-tail; hpd",
        };

    private static double[] Exact(double shape, double rate)
    {
        double Power(double k) =>
            Math.Exp((SpecialFunctions.GammaLn(shape + k) - SpecialFunctions.GammaLn(shape)) / k) / rate;
        double Linex(double c) => shape / c * Math.Log(1 + (c / rate));
        return
        [
            shape / rate,
            Linex(0.5),
            Linex(-1),
            Power(-1.5),
            Power(0.5),
            Power(2),
            Gamma.InvCDF(shape, rate, 0.5),
            shape / rate,
        ];
    }
}
