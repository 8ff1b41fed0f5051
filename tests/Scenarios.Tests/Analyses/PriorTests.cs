using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Analyses.RateFits;

namespace SimFarm.Scenarios.Tests.Analyses;

public class PriorTests
{
    private const string Hyperpriors = "{a: 'beta(2, 3)', b: 'uniform(0, 4)'}";
    private const string Weibull = "family: weibull\n" + Times;
    private const string TwoRates = """
        family: {parameters: [rate], survival: exp(-rate * x)}
        parameters: [r1, r2]
        groups: {one: {rate: r1}, two: {rate: r2}}
        data: {one: [0.2, 0.6, 1.2], two: [1, 2, 4, 7]}

        """;

    [Theory]
    [InlineData("gamma", "variance = 0.01")]
    [InlineData("inverse-gamma", "variance = 0.01")]
    [InlineData("lognormal", "sd = 0.1")]
    [InlineData("beta", "sd = 0.1")]
    [InlineData("uniform", "variance = 0.01")]
    public void MeanAndSpread_AreThoseOfThePrior(string kind, string spread)
    {
        BoundMarginal prior = PriorOf(Rate, $"'{kind}(mean = 0.4, {spread})'").Marginals[0];
        Assert.Equal(0.4, prior.Mean!.Value, 1e-12);
        Assert.Equal(0.01, prior.Variance!.Value, 1e-12);
    }

    /// <summary>The references are SciPy's double integrals. Quadrature in two parameters gives six digits.</summary>
    [Theory]
    [InlineData(Rate, $"{{rate: 'gamma(a, b)', hierarchical: {Hyperpriors}}}", 0, 1.143153112440274)]
    [InlineData(TwoRates, "{r1: 'gamma(2, 1)', r2: 'normal(r1, 1)'}", 1, 0.3775412960490286)]
    public void PosteriorMean_MatchesAnIndependentIntegral(string model, string prior, int target, double mean) =>
        Near(mean, Fit($"{model}methods: [quadrature]\nintervals: []\npriors: {{p: {prior}}}")[0][target], 1e-6);

    /// <summary>Averaged over b ~ gamma(3, 2), two gamma(2, b) densities give r1·r2 / (2 + r1 + r2)^7.</summary>
    [Fact]
    public void SharedHyperparameter_TiesTheParameters() => AssertSame(
        TwoRates + "methods: [lindley, tierney-kadane]",
        "{r1: 'gamma(2, b)', r2: 'gamma(2, b)', hierarchical: {b: 'gamma(3, 2)'}}",
        "{joint: r1 * r2 / (2 + r1 + r2)^7}");

    [Theory]
    [InlineData(Weibull + "targets: [shape, reliability(0.5)]\n", "1 / scale")]
    [InlineData("family: lognormal\n" + Times, "1 / sdlog^2")]
    [InlineData("family: lindley\n" + Times, "sqrt(2 / theta^2 - 1 / (1 + theta)^2)")]
    [InlineData(TwoRates, "1 / (r1 * r2)")]
    [InlineData(
        "family: {parameters: {p: unit}, pmf: p * (1 - p)^x}\ndata: [0, 1, 1, 3, 4, 7]\n", "1 / (p * sqrt(1 - p))")]
    [InlineData(
        "family: exponential\nparameters: [b1, b2]\nsteps: {low: {scale: b1, until: 0.3}, high: {scale: b2}}\n" + Times,
        "sqrt(exp(-0.3 / b1) * (1 - exp(-0.3 / b1))) / (b1 * b2)")]
    [InlineData(
        "family: exponential\nparameters: [b1, b2]\ncauses: {one: {scale: b1}, two: {scale: b2}}\n"
            + "data: {one: [0.2, 0.6, 1.2, 3], two: [1, 2, 4, 7, 9]}\n",
        "1 / (sqrt(b1 * b2) * (b1 + b2))")]
    public void Jeffreys_MatchesItsClosedForm(string model, string density) =>
        AssertSame(model + "methods: [lindley, tierney-kadane]", "jeffreys", $"{{joint: {density}}}");

    /// <summary>
    /// The shape is a·rateᵏ. So the prior is a power of the rate, a power along a diagonal, or neither.
    /// </summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Jeffreys_OfTheGammaLaw_HoldsAtEveryScale(int k)
    {
        string family = $"family: {{parameters: [a, rate], cdf: 'pgamma(x * rate, a * rate^{k})'}}\n";
        LogFactor density = PriorOf(family + Times, "jeffreys").OpenTerms();
        foreach ((double shape, double trigamma) in
            ((double, double)[])[(0.1, 101.43329915079276), (2.5, 0.49035775610023486), (300, 0.0033388950617146774)])
        {
            foreach (double rate in (double[])[1e-20, 0.7, 1e9])
            {
                // The Jacobian is rateᵏ. The rule gives about eight digits.
                double exact = Math.Log(Math.Sqrt((shape * trigamma) - 1) * Math.Pow(rate, k - 1));
                Assert.Equal(exact, density([shape / Math.Pow(rate, k), rate])[0], 1e-7);
            }
        }
    }

    /// <summary>
    /// As the shape grows, the two scores become proportional and the determinant nearly cancels. The prior falls like
    /// 1/shape², so the posterior has no mean. Far out, the power is known to about 1e-5.
    /// </summary>
    [Theory]
    [InlineData(0.5, 1e-6)]
    [InlineData(3, 1e-6)]
    [InlineData(1e7, 1e-6)]
    [InlineData(1e40, 1e-3)]
    public void Jeffreys_KeepsItsDigitsNearALimitingFamily(double shape, double tolerance) => Assert.Equal(
        -Math.Log(2 * shape * (shape + 1) * Math.Sqrt(shape * (shape + 2))),
        PriorOf("family: lomax\n" + Times, "jeffreys").OpenTerms()([shape, 2 * shape])[0],
        tolerance);

    /// <summary>The Bayes estimate is (a + r) / (b + T), whose factors are independent.</summary>
    [Fact]
    public void EBayes_AveragesEstimatesUnderAnyLoss()
    {
        Estimate[] estimates = Fit($"{Rate}methods: [quadrature]\nlosses: [squared, 'balanced(0.5, squared)']\n"
            + $"priors: {{rate: 'gamma(a, b)', e-bayes: {Hyperpriors}}}")[0];
        double mean = (0.4 + Failures) * Math.Log(1 + (4 / TotalTime)) / 4;

        // A hundredth of the agreement asked of two rules.
        Near(mean, estimates[0], 1e-5);
        Near((mean + (Failures / TotalTime)) / 2, estimates[1], 1e-5);
        Assert.InRange(mean, estimates[2].Value, estimates[2].Upper);
        Assert.All(estimates, estimate => Assert.Equal(Cautions.None, estimate.Cautions));
    }

    /// <summary>Given the shape s, the scale has mean 6s + 4 and variance 12s + 8.</summary>
    [Fact]
    public void ConditionalPrior_HasItsMoments()
    {
        PriorMoments moments =
            PriorMoments.Of(PriorOf(Weibull, "{shape: 'gamma(4, 2)', scale: 'gamma(3 * shape + 2, 0.5)'}"));
        Assert.Equal([2, 16], moments.Means.Select(mean => Math.Round(mean!.Value, 3)));
        Assert.Equal([1, 68], moments.Variances.Select(variance => Math.Round(variance!.Value, 2)));
        Assert.Equal(-6.0 / (68 - 36), moments.Precision[0, 1], 1e-4);
        Assert.All(PriorMoments.Of(PriorOf(Weibull, "{joint: 1 / scale}")).Means, mean => Assert.Null(mean));
    }

    [Fact]
    public void Replication_IsTheSameInAnyLane()
    {
        Cell cell = StudyText.Parse("""
            family: exponential
            theta: {scale: 0.5}
            censoring: {scheme: type-2, n: 8, r: 5}
            methods: [quadrature]
            losses: ["balanced(0.1, abs(estimate - truth))", degroot]
            priors:
              expected: {scale: "inverse-gamma(2, b)", e-bayes: {b: "uniform(0, 8 * true_scale)"}}
              layered: {scale: "gamma(2, b)", hierarchical: {b: "gamma(mean = 2, variance = 1)"}}
              objective: jeffreys
            """).Cells[0];
        foreach (var estimator in cell.Estimators)
        {
            OutputColumn[] together = new Simulator().Run(cell.Experiment, estimator, 0, 8);
            OutputColumn[] shifted = new Simulator().Run(cell.Experiment, estimator, 3, 5);
            Assert.All(together.SelectMany(column => column.Status), status => Assert.Equal(Status.Ok, status));
            Assert.All(together.Zip(shifted), pair => Assert.Equal(pair.First.Value[3..], pair.Second.Value));
        }
    }

    [Fact]
    public void ParameterCalledJoint_KeepsItsName() => Assert.True(PriorOf(
        "family: {parameters: [joint], survival: exp(-joint * x)}\n" + Times, "{joint: 'gamma(2, 1)'}").IsIndependent);

    [Theory]
    [InlineData(
        "shape: 'gamma(scale, 1)', scale: 'gamma(shape, 1)'", "depends on that parameter itself, by way of scale")]
    [InlineData("shape: flat, scale: 'uniform(0, shape)'", "so that it can be normalised")]
    [InlineData("shape: flat, scale: 'gamma(shape - 1, 1)'", "for all values of what it depends on")]
    [InlineData("shape: flat, scale: jeffreys", "each of them must name it once")]
    [InlineData("shape: flat, scale: flat, joint: -shape", "must be above 0")]
    [InlineData("shape: flat, scale: 'beta(mean = 0.5, variance = 1)'", "a variance below")]
    [InlineData("shape: flat, scale: 'gamma(2, b)', e-bayes: {b: 'normal(1, 1)'}", "cannot be negative")]
    [InlineData("shape: flat, scale: 'gamma(2, b)', hierarchical: {b: 'power(-1)'}", "must be proper")]
    [InlineData("shape: flat, scale: flat, e-bayes: {b: 'beta(1, 1)'}", "uses the hyperparameter 'b'")]
    public void BadPrior_IsRefused(string prior, string cause) =>
        Refusal.Check(() => PriorOf(Weibull, $"{{{prior}}}"), "fit.yaml:4", cause);

    [Fact]
    public void Jeffreys_IsRefusedWhereTheSupportMoves() =>
        Refusal.Check(() => PriorOf("family: pareto\n" + Times, "jeffreys"), "fit.yaml:4", "support moves");

    private static Prior PriorOf(string model, string prior) =>
        Read($"{model}methods: [quadrature]\npriors: {{p: {prior}}}").Models[0].Estimators[0].Prior!;

    /// <summary>
    /// The approximations use a prior's value, slopes and curvature, which differences give to six digits.
    /// </summary>
    private static void AssertSame(string file, string prior, string closedForm)
    {
        foreach (Estimate[][] pair in Fit($"{file}\npriors: {{one: {prior}, other: {closedForm}}}").Chunk(2))
        {
            Assert.All(pair[0].Zip(pair[1]), both => Near(both.Second.Value, both.First, 1e-5));
        }
    }
}
