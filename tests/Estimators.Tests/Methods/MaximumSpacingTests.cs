using MathNet.Numerics.RootFinding;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Simulation;

namespace SimFarm.Estimators.Tests.Methods;

public class MaximumSpacingTests
{
    [Fact]
    public void UniformUpperEnd_IsTheUnbiasedEstimator() =>
        Expect.Relative(
            2.43 * 6 / 5,
            new Asking(Asking.Known("power", "alpha", 1), "mps")
                .Fit(Expect.FirstOf(5, 0.3, 0.5, 1.2, 1.9, 2.43))[0].Value,
            1e-8);

    [Fact]
    public void Weibull_Complete_MatchesSciPy()
    {
        // scipy.stats.fit(weibull_min, x, method="mse") with loc = 0 and Nelder–Mead as its optimiser.
        IReadOnlyList<Estimate> fit = new Asking("weibull", "mps").Fit(
            Expect.FirstOf(8, 0.31, 0.52, 0.77, 1.05, 1.2, 1.61, 1.9, 2.43));
        Expect.Relative(1.43576063, fit[0].Value, 1e-6);
        Expect.Relative(1.43123823, fit[1].Value, 1e-6);
    }

    [Fact]
    public void Tie_KeepsItsDensity()
    {
        // Spacings over (0, 1], (1, 3] and beyond 3, a density for the second 1, and two survivors at 3.
        static double Score(double rate) =>
            (1 / (Math.Exp(rate) - 1)) - 1 + (2 / (Math.Exp(2 * rate) - 1)) - 3 + (1 / rate) - 1 - 6;
        Sample sample = new([Observation.At(1, 2), Observation.At(3), Observation.After(3, 2)]);
        Expect.Relative(
            1 / Brent.FindRoot(Score, 0.01, 5, 1e-12),
            new Asking("exponential", "mps").Fit(sample)[0].Value,
            1e-8);
    }

    /// <summary>
    /// The posterior mean on the likelihood is 4% lower. The samplers' errors are below 0.3%, and the approximations'
    /// of the order 1/n².
    /// </summary>
    [Theory]
    [InlineData("quadrature", 1e-7)]
    [InlineData("metropolis", 0.01)]
    [InlineData("gibbs", 0.01)]
    [InlineData("importance", 0.01)]
    [InlineData("lindley", 0.01)]
    [InlineData("tierney-kadane", 0.01)]
    public void PosteriorOnTheSpacings_HasTheMeanOfADirectIntegral(string method, double tolerance)
    {
        double[] times = [.. Enumerable.Range(1, 24).Select(i => -2 * Math.Log(1 - (i / 25.0)))];
        double Posterior(double scale) => scale * Math.Exp(-scale) * times.Prepend(0)
            .Zip(times.Append(double.PositiveInfinity), (a, b) => Math.Exp(-a / scale) - Math.Exp(-b / scale))
            .Aggregate((a, b) => a * b);
        double[] grid = [.. Enumerable.Range(1, 400).Select(i => 0.05 * i)];
        var asking = new Asking("exponential", method)
        {
            Priors = "gamma(2, 1)",
            Options = new() { ["likelihood"] = 1 },
        };
        Expect.Relative(
            grid.Sum(scale => scale * Posterior(scale)) / grid.Sum(Posterior),
            asking.Fit(Expect.FirstOf(24, times))[0].Value,
            tolerance);
    }

    [Theory]
    [InlineData("doubly n=4000 r=800 s=2400")]
    [InlineData("type-1 n=4000 time=1.5")]
    [InlineData("progressive n=4000 removals=first(1500)")]
    [InlineData("random n=4000 censor=exponential(2)")]
    public void Estimates_UnderCensoring_AreConsistent(string plan)
    {
        var asking = new Asking("weibull", "mps");
        OutputColumn[] columns = asking.Simulate(asking.Experiment(plan, 1.5, 2), 32);
        Expect.Mean(1.5, columns[0].Value);
        Expect.Mean(2, columns[1].Value);
    }
}
