using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;

namespace SimFarm.Estimators.Tests.Methods;

/// <summary>Bent, correlated and long-tailed posteriors, on which a method must be right or cautious.</summary>
public class HardPosteriorTests
{
    private const int Replications = 16;

    // In posterior standard deviations.
    private const double Off = 0.25, Good = 0.1;

    // Lieblein and Zelen (1956).
    private static readonly Sample Bearings = Expect.FirstOf(
        23, 17.88, 28.92, 33.0, 41.52, 42.12, 45.6, 48.8, 51.84, 51.96, 54.12, 55.56, 67.8, 68.64, 68.64, 68.88, 84.12,
        93.12, 98.64, 105.12, 105.84, 127.92, 128.04, 173.4);

    private static readonly Asking Burr =
        new(Typed("a b c", FamilyForm.Survival, "(1 + (x / b)^a)^(-c)"), "quadrature") { Priors = "gamma(1, 0.1)" };

    private static readonly Asking Lomax =
        new(Typed("a b c", FamilyForm.Cdf, "(1 - (1 + b * x)^(-a))^c"), "quadrature") { Priors = "gamma(1, 0.01)" };

    private static readonly Lazy<Reference[]> References = new(() =>
    [
        new(Burr, "complete n=20", [2, 1, 2]),
        new(new("lomax", "quadrature") { Priors = "gamma(1, 0.05)" }, "complete n=20", [2, 1]),
        new(new("weibull", "quadrature") { Priors = "gamma(2, 1)" }, "type-2 n=15 r=10", [1.5, 1]),
    ]);

    [Theory]
    [InlineData("importance", 0)]
    [InlineData("metropolis", 0)]
    [InlineData("gibbs", 0)]
    [InlineData("lindley", 20)]
    [InlineData("tierney-kadane", 20)]
    public void Mean_IsNearQuadrature_OrCautioned(string method, int leastOff)
    {
        (double Error, bool IsCautioned)[] all =
            [.. References.Value.SelectMany(reference => reference.Errors(method))];
        bool[] good = [.. all.Where(one => one.Error < Good).Select(one => one.IsCautioned)];
        Assert.All(all, one => Assert.False(one.Error > Off && !one.IsCautioned));
        Assert.InRange(all.Count(one => one.Error > Off), leastOff, leastOff == 0 ? 0 : all.Length);
        Assert.InRange(good.Count(isCautioned => isCautioned), 0, 0.05 * good.Length);
        Assert.NotEmpty(good);
    }

    [Theory]
    [InlineData("importance")]
    [InlineData("metropolis")]
    [InlineData("gibbs")]
    public void LongShelf_BesideTheMode_IsReached(string method)
    {
        var asking = Lomax with { Method = method, Targets = "a", Intervals = "equal-tail" };
        IReadOnlyList<Estimate> fit = asking.Fit(Bearings);

        // From a separate integration. With a deviation of 22 and some 10,000 effective draws, the mean's error is 3%;
        // the upper limit's is 5%. One t at the mode gives 2.44 and 4.61.
        Expect.Relative(7.99, fit[0].Value, Expect.StandardErrors * 0.03);
        Expect.Relative(61.7, fit[1].Upper, Expect.StandardErrors * 0.05);
        Assert.Equal(Cautions.None, fit[1].Cautions);
    }

    [Fact]
    public void Chain_ThatMissesTheShelf_IsCautioned()
    {
        var asking = Lomax with
        {
            Method = "metropolis",
            Targets = "a",
            Intervals = "equal-tail",
            Options = new() { ["draws"] = 20, ["burn-in"] = 0 },
        };
        Experiment experiment = asking.Experiment("complete n=23", 3, 1, 4);
        Cautions[] cautions = asking.Simulate(experiment, 8)[1].Cautions;
        Assert.All(cautions, flags => Assert.True(flags.HasFlag(Cautions.MissedTail)));
    }

    [Fact]
    public void TierneyKadane_FarFromTheMean_IsCautioned()
    {
        // The mean is 27.1, by a separate integration.
        var asking = new Asking("exponentiated-weibull", "tierney-kadane") { Priors = "gamma(0.001, 0.001)" };
        Estimate scale = asking.Fit(Bearings)[1];
        Assert.Equal((Status.Ok, Cautions.PoorApproximation), (scale.Status, scale.Cautions));
    }

    /// <summary>The data fix only the product of the parameters, so the posterior is a thin, slanted sheet.</summary>
    [Theory]
    [InlineData("importance")]
    [InlineData("metropolis")]
    [InlineData("gibbs")]
    public void TwelveCorrelatedParameters_HaveTheirKnownMeans(string method)
    {
        const int Units = 400;
        const string Names = "a b c d f g h k l m q r";
        var asking = new Asking(Typed(Names, FamilyForm.CumulativeHazard, $"x * {Names.Replace(' ', '*')}"), method)
        {
            Priors = "lognormal(0, 0.5)",
        };
        Experiment experiment = asking.Experiment($"type-2 n={Units} r=100", [.. Enumerable.Repeat(1.2, 12)]);
        OutputColumn[] columns = asking.Simulate(experiment, Replications);
        for (int k = 0; k < Replications; k++)
        {
            // The sum s of the logarithms has the prior N(0, 3), and given s each is N(s/12, 11/48).
            double time = new Simulator().Draw(experiment, k).TimeOnTest(), peak = Math.Log(100 / time);
            double[] nodes = [.. Enumerable.Range(-50, 101).Select(i => peak + (0.02 * i))];
            double Density(double s) => Math.Exp((100 * (s - peak + 1)) - (time * Math.Exp(s)) - (s * s / 6));
            double mean = Math.Exp(11.0 / 96) * nodes.Sum(s => Density(s) * Math.Exp(s / 12)) / nodes.Sum(Density);

            // The deviation is half the mean, and a thousand effective draws are asked for.
            double tolerance = Expect.StandardErrors * 0.5 / Math.Sqrt(1000);
            Assert.All(columns, column => Expect.Relative(mean, column.Value[k], tolerance));
            Assert.All(columns, column => Assert.Equal(Cautions.None, column.Cautions[k]));
        }
    }

    [Theory]
    [InlineData("importance")]
    [InlineData("metropolis")]
    [InlineData("gibbs")]
    [InlineData("tierney-kadane")]
    public void AdaptedLanes_KeepTheirBits_InAnyCompany(string method)
    {
        // Some of these posteriors of two parameters are regular and some are not.
        foreach (Asking family in (Asking[])[Burr, new("lomax", method) { Priors = "gamma(1, 0.05)" }])
        {
            Asking asking = family with { Method = method, Options = new() { ["draws"] = 400 } };
            Experiment experiment =
                asking.Experiment("type-1 n=25 time=3", [.. asking.Model.Parameters.Select(_ => 1.0)]);
            OutputColumn whole = asking.Simulate(experiment, 40)[0];
            OutputColumn shifted = new Simulator().Run(experiment, asking.Estimator(), 21, 19)[0];
            Assert.Equal(whole.Value[21..], shifted.Value);
            Assert.Equal(whole.Cautions[21..], shifted.Cautions);
        }
    }

    private static Model Typed(string names, FamilyForm form, string formula) =>
        Model.Of(new("typed", [.. names.Split(' ').Select(name => new Parameter(name))], form, formula));

    /// <summary>Each parameter's posterior mean and root mean square, by quadrature.</summary>
    private sealed class Reference(Asking asking, string plan, double[] theta)
    {
        private readonly OutputColumn[] moments =
            (asking with { Losses = "squared; precautionary" }).Simulate(asking.Experiment(plan, theta), Replications);

        public IEnumerable<(double Error, bool IsCautioned)> Errors(string method) =>
            from column in (asking with { Method = method })
                .Simulate(asking.Experiment(plan, theta), Replications).Index()
            from k in Enumerable.Range(0, Replications)
            let mean = moments[2 * column.Index].Value[k]
            let root = moments[(2 * column.Index) + 1].Value[k]
            select (
                Math.Abs(column.Item.Value[k] - mean) / Math.Sqrt((root * root) - (mean * mean)),
                column.Item.Cautions[k] != Cautions.None);
    }
}
