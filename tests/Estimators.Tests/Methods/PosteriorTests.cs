using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;

namespace SimFarm.Estimators.Tests.Methods;

public class PosteriorTests
{
    public static TheoryData<string> BayesianMethods =>
        [.. MethodCatalog.BuiltIn.All.Where(m => m.IsBayesian).Select(m => m.Name)];

    [Theory]
    [InlineData(10, 3, 5)]
    [InlineData(500, 50, 400)]
    [InlineData(500, 50, 500)]
    public void PowerFunction_MatchesAPlainDoubleIntegral(int n, int r, int s)
    {
        var asking = new Asking("power", "quadrature")
        {
            Priors = "gamma(2.2, 2); gamma(2.4, 2.5)",
            Losses = "squared; linex(2); entropy(2)",
        };
        Experiment experiment = asking.Experiment($"doubly n={n} r={r} s={s}", 3, 0.75);
        double[] x = new Simulator().Draw(experiment, 0).Times(),
            sums = new double[7];
        double logs = x.Sum(time => Math.Log(time / x[^1])) + ((r - 1) * Math.Log(x[0] / x[^1]));
        double LogPosterior(double alpha, double sigma) =>
            ((x.Length + 1.2) * Math.Log(alpha))
            + (alpha * (logs - 2))
            + (alpha * s * Math.Log(x[^1] / sigma))
            + ((n - s) * Math.Log(1 - Math.Pow(x[^1] / sigma, alpha)))
            + (1.4 * Math.Log(sigma))
            - (2.5 * sigma);
        double peak = LogPosterior(3, 0.7501);
        for (double u = -14; u < 4; u += 0.02)
        {
            for (double v = -32; v < 4; v += 0.04)
            {
                double alpha = Math.Exp(u),
                    sigma = x[^1] + Math.Exp(v),
                    weight = Math.Exp(LogPosterior(alpha, sigma) - peak + u + v);
                double[] terms =
                [
                    alpha,
                    Math.Exp(-2 * alpha),
                    1 / (alpha * alpha),
                    sigma,
                    Math.Exp(-2 * sigma),
                    1 / (sigma * sigma),
                    1,
                ];
                for (int i = 0; i < 7 && weight > 0; i++)
                {
                    sums[i] += weight * terms[i];
                }
            }
        }

        OutputColumn[] columns = asking.Simulate(experiment, 1);
        for (int i = 0; i < 6; i++)
        {
            double mean = sums[i] / sums[6];
            Expect.Relative(
                (i % 3) switch
                {
                    0 => mean,
                    1 => -Math.Log(mean) / 2,
                    _ => 1 / Math.Sqrt(mean),
                },
                columns[i].Value[0],
                1e-5);
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(30)]
    public void Lognormal_UnderJeffreysPrior_HasTheClassicalIntervals(int n)
    {
        var asking = new Asking("lognormal", "quadrature")
        {
            Priors = "flat; power(-1)",
            Intervals = "equal-tail; hpd",
            Targets = "meanlog; sdlog; future(1, 1)",
        };
        Experiment experiment = asking.Experiment($"complete n={n}", 20, 0.5);
        OutputColumn[] columns = asking.Simulate(experiment, 8);
        for (int k = 0; k < 8; k++)
        {
            double[] logs = [.. new Simulator().Draw(experiment, k).Times().Select(time => Math.Log(time))];
            double mean = logs.Average(),
                squares = logs.Sum(l => (l - mean) * (l - mean));
            double half = StudentT.InvCDF(0, 1, n - 1, 0.975) * Math.Sqrt(squares / n / (n - 1));
            Expect.Relative(half, columns[1].Upper![k] - mean, 2e-4);
            Expect.Relative(half, mean - columns[2].Value[k], 5e-4);
            Expect.Relative(Math.Sqrt(squares / ChiSquared.InvCDF(n - 1, 0.025)), columns[4].Upper![k], 2e-4);
            Expect.Relative(half * Math.Sqrt(n + 1), Math.Log(columns[7].Upper![k]) - mean, 2e-4);
        }
    }

    // Only a target that holds every parameter is sure to be taken over the whole grid.
    [Theory]
    [InlineData("inverted-exponentiated-exponential", 1e-8)]
    [InlineData("exponentiated-weibull", 1e-3)]
    public void Parameter_OnItsOwnAxes_IsAsOnTheWholeGrid(string family, double tolerance)
    {
        var asking = new Asking(family, "quadrature")
        {
            Priors = "gamma(3, 2)",
            Losses = "squared; linex(1); entropy(1)",
            Intervals = "equal-tail",
        };
        string[] names = [.. asking.Model.Parameters.Select(parameter => parameter.Name)];
        string trace = $"1e-200 * {string.Join('*', names)}";
        var onAll = asking with { Targets = string.Join(';', names.Select(name => $"{name} + {trace}")) };
        Experiment experiment = asking.Experiment("doubly n=30 r=4 s=25", [.. names.Select(_ => 1.5)]);
        foreach ((OutputColumn alone, OutputColumn whole) in asking.Simulate(experiment, 8)
            .Zip(onAll.Simulate(experiment, 8)))
        {
            Assert.Equal(whole.Status.Zip(whole.Cautions), alone.Status.Zip(alone.Cautions));
            Assert.All(
                whole.Value.Concat(whole.Upper ?? []).Zip(alone.Value.Concat(alone.Upper ?? [])),
                pair => Expect.Relative(pair.First, pair.Second, tolerance));
        }
    }

    [Fact]
    public void ThreeParameters_ByQuadrature_AgreeWithImportanceSampling()
    {
        var asking =
            new Asking("exponentiated-weibull", "quadrature") { Priors = "gamma(3, 2)", Intervals = "equal-tail" };
        Experiment experiment = asking.Experiment("type-2 n=40 r=30", 1.5, 1.5, 1.5);
        foreach (
            (OutputColumn exact, OutputColumn sampled) in asking
                .Simulate(experiment, 32)
                .Zip((asking with { Method = "importance" }).Simulate(experiment, 32)))
        {
            Expect.Mean(0, exact.Value.Zip(sampled.Value, (a, b) => a - b));
        }
    }

    [Theory]
    [MemberData(nameof(BayesianMethods))]
    public void ReciprocalPrior_OnALinearFailureRate_IsImproperAtAnySampleSize(string method)
    {
        var asking = new Asking("linear-failure-rate", method) { Priors = "power(-1)" };
        foreach (int n in (int[])[10, 3000])
        {
            Assert.All(asking.Simulate(asking.Experiment($"complete n={n}", 2, 5), 32)[0].Status, s =>
                Assert.Equal(Status.ImproperPosterior, s));
        }
    }

    [Theory]
    [MemberData(nameof(BayesianMethods))]
    public void PosteriorMean_ThatIsInfinite_IsDivergent(string method)
    {
        // The posterior is inverse-gamma with shape one less than the failures.
        var asking = new Asking("exponential", method) { Priors = "inverse-gamma(-1, 1)", Intervals = "equal-tail" };
        Assert.Equal(Status.ImproperPosterior, asking.Fit(Expect.FirstOf(5, 1))[0].Status);
        IReadOnlyList<Estimate> two = asking.Fit(Expect.FirstOf(5, 1, 2));
        Assert.Equal(
            [Status.Divergent, .. two.Skip(1).Select(_ => Status.Ok)], two.Select(estimate => estimate.Status));
        Assert.Equal(Status.Ok, asking.Fit(Expect.FirstOf(5, 1, 2, 3))[0].Status);
    }

    [Fact]
    public void UpperLimit_OfAVerySkewedPosterior_IsFound()
    {
        double[] times = [0.0986188, 0.210925, 0.213517, 0.251219, 0.303342, 0.304985];
        var asking = new Asking("linear-failure-rate", "quadrature")
        {
            Priors = "gamma(0.5, 0.5); uniform(0, 20)",
            Intervals = "equal-tail; hpd",
        };
        IReadOnlyList<Estimate> fit = asking.Fit(Sample.FromRanks(times, [1, 4, 5, 6, 8, 9], 15));

        // From a plain grid in NumPy.
        Expect.Relative(1.58767, fit[1].Upper, 1e-4);
        Expect.Relative(1.25374, fit[2].Upper, 1e-4);
    }

    [Theory]
    [InlineData("quadrature")]
    [InlineData("importance")]
    public void VaguePrior_WithFewFailures_HasNoInverseMoment_ButOverflowHarmsNoOther(string method)
    {
        double[] times = [0.512754, 0.855996, 0.881011, 0.942, 1.0981, 1.19318];
        var asking = new Asking("inverted-exponentiated-exponential", method)
        {
            Priors = "gamma(1e-4, 1e-4)",
            Targets = "lambda; quantile(0.9)",
            Losses = "entropy(1)",
        };
        IReadOnlyList<Estimate> fit = asking.Fit(Sample.FromRanks(times, [5, 6, 7, 8, 9, 10], 20));
        Assert.Equal([Status.Divergent, Status.Ok], fit.Select(estimate => estimate.Status));
    }

    [Fact]
    public void SampleWithoutFailures_HasAPosteriorUnderAProperPrior()
    {
        Estimate mean = new Asking("exponential", "quadrature") { Priors = "inverse-gamma(3, 2)" }.Fit(
            new([Observation.After(1.5, 4)]))[0];
        Expect.Relative((2 + 6) / 2.0, mean.Value, 1e-7);
    }

    [Fact]
    public void Lindley_OutsideTheParameterSpace_IsOutOfRange() =>
        Assert.Equal(
            Status.OutOfRange,
            new Asking("exponential", "lindley") { Priors = "gamma(1, 50)" }
                .Fit(Expect.FirstOf(3, 1, 2, 3))[0]
                .Status);

    [Fact]
    public void PriorThatTheSampleRulesOut_IsReported() =>
        Assert.Equal(
            Status.ImproperPosterior,
            new Asking("power", "quadrature") { Priors = "gamma(2, 1); uniform(0, 2)" }
                .Fit(Expect.FirstOf(3, 1, 2, 3))[0]
                .Status);

    [Fact]
    public void ShortChain_IsFlagged_AndAnOrdinaryOneIsNot()
    {
        var asking = new Asking("weibull", "metropolis") { Priors = "gamma(2, 1)" };
        Experiment experiment = asking.Experiment("complete n=20", 1.5, 2);
        Assert.All(asking.Simulate(experiment, 32)[0].Cautions, cautions => Assert.Equal(Cautions.None, cautions));
        OutputColumn brief = (asking with { Options = new() { ["draws"] = 100 } }).Simulate(experiment, 32)[0];
        Assert.All(brief.Cautions, cautions => Assert.True(cautions.HasFlag(Cautions.LowEffectiveSize)));
    }

    [Fact]
    public void FourParameters_AreSampled_ButRefusedByQuadrature()
    {
        var family = Model.Of(
            new(
                "two-risks",
                [new("a"), new("b"), new("c"), new("d")],
                FamilyForm.CumulativeHazard,
                "(x / a)^b + (x / c)^d"));
        var asking = new Asking(family, "metropolis")
        {
            Priors = "gamma(4, 2); gamma(4, 8); gamma(4, 4); gamma(8, 2)",
            Targets = "reliability(0.8)",
        };
        Experiment experiment = asking.Experiment("complete n=60", 2, 0.5, 1, 4);
        double[] chains = asking.Simulate(experiment, 32)[0].Value,
            weighted = (asking with { Method = "importance" }).Simulate(experiment, 32)[0].Value;
        Expect.Mean(0, chains.Zip(weighted, (a, b) => a - b));
        Assert.Contains(
            "up to 3",
            Assert.Throws<DefinitionException>(() => (asking with { Method = "quadrature" }).Estimator()).Message);
    }
}
