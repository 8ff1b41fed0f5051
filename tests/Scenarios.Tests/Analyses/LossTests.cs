using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Analyses.RateFits;

namespace SimFarm.Scenarios.Tests.Analyses;

public class LossTests
{
    // The posterior is gamma(A, B).
    private const string Conjugate = Rate + "priors: {rate: 'gamma(2, 1)'}\nintervals: []\n";
    private const double A = Failures + 2, B = TotalTime + 1, Mle = Failures / TotalTime;
    private const double DigammaOfA = 2.251752589066721;

    private static readonly (string Named, string Typed, double Exact)[] Smooth =
    [
        ("SELF", "(estimate - truth)^2", A / B),
        ("quadratic", "(1 - estimate / truth)^2", (A - 2) / B),
        ("log-squared", "log(estimate / truth)^2", Math.Exp(DigammaOfA) / B),
        ("weighted-squared", "(estimate - truth)^2 / truth", (A - 1) / B),
        ("DeGroot", "(1 - truth / estimate)^2", (A + 1) / B),
        ("K-loss", "(estimate - truth)^2 / (estimate * truth)", Math.Sqrt(A * (A - 1)) / B),
        ("al-bayyati(2)", "truth^2 * (estimate - truth)^2", (A + 2) / B),
        ("balanced(0.3, Linex(1))", "balanced(0.3, exp(estimate - truth) - estimate + truth - 1)",
            -Math.Log((0.3 * Math.Exp(-Mle)) + (0.7 * Math.Pow(B / (B + 1), A)))),
        ("balanced(0.3, degroot)", "balanced(0.3, (1 - truth / estimate)^2)",
            ((0.3 * Mle * Mle) + (0.7 * A * (A + 1) / B / B)) / ((0.3 * Mle) + (0.7 * A / B))),
        ("balanced(1, gel(2))", "balanced(1, (estimate - truth)^2)", Mle),
    ];

    /// <summary>The sampler's tolerance is four standard errors of its 16,000 draws.</summary>
    [Theory]
    [InlineData("quadrature", 1e-7)]
    [InlineData("importance: {draws: 2000}", 0.02)]
    public void NamedAndTypedLosses_MatchTheirClosedForms(string method, double tolerance)
    {
        foreach ((int i, Estimate estimate) in UnderSmoothLosses(method).Index())
        {
            Near(Smooth[i / 2].Exact, estimate, tolerance);
        }
    }

    /// <summary>
    /// By name the error is below 1/r². Typed, E[g^k] is m^k·(1 + k(k + 1) / (2A − 2)) at the mode m.
    /// </summary>
    [Fact]
    public void TierneyKadane_TakesNamedAndTypedLosses()
    {
        Estimate[] estimates = UnderSmoothLosses("tierney-kadane");
        Assert.All(
            Smooth.Index(), loss => Near(loss.Item.Exact, estimates[2 * loss.Index], 1.0 / (Failures * Failures)));
        Near((A - 1) / B * (A + 5) / (A + 2), estimates[13], 1e-6);
    }

    /// <summary>Lindley's formula is linear in the function whose mean it takes.</summary>
    [Fact]
    public void Lindley_GivesATypedLossWhatItGivesTheNamedOne()
    {
        Estimate[] estimates = UnderSmoothLosses("lindley");
        Assert.All(estimates.Chunk(2), pair => Near(pair[0].Value, pair[1], 1e-8));

        // At the MLE the variance is θ²/r, and the mean moves by θ(2 − θ)/r.
        Near(Mle * Math.Exp((2 - Mle - 0.5) / Failures), estimates[4], 1e-8);
    }

    /// <summary>The references are SciPy's quantiles of the posterior, at 0.25 and at 0.48 / 0.98.</summary>
    [Theory]
    [InlineData("max(truth - estimate, 3 * (estimate - truth))", 1.0606653994403985)]
    [InlineData("balanced(0.02, absolute)", 1.3165322204682421)]
    [InlineData("balanced(0.02, abs(estimate - truth))", 1.3165322204682421)]
    [InlineData("balanced(0.3, absolute)", Mle)]
    [InlineData("balanced(0.3, abs(estimate - truth))", Mle)]
    public void LossWithACorner_GivesAQuantile_ButNoApproximation(string loss, double quantile)
    {
        Estimate[][] fits = Fit($"{Conjugate}methods: [quadrature, lindley]\nlosses: ['{loss}']");
        Near(quantile, fits[0][0], 1e-6);
        Assert.Equal((Cautions.None, Status.NotApplicable), (fits[0][0].Cautions, fits[1][0].Status));
    }

    /// <summary>A new unit's lifetime is Lomax(A, B), which has no mean of 1/x.</summary>
    [Fact]
    public void Prediction_TakesEveryLossThatHasAMean()
    {
        Estimate[] estimates = Fit($"{Conjugate}methods: [quadrature]\ntargets: ['future(1, 1)']\n"
            + "losses: [degroot, (1 - truth / estimate)^2, abs(estimate - truth), quadratic, "
            + "(1 - estimate / truth)^2]")[0];

        // The rule over the unit's own law gives about five digits.
        Near(2 * B / (A - 2), estimates[0], 1e-4);
        Near(2 * B / (A - 2), estimates[1], 1e-4);
        Near(B * (Math.Pow(2, 1 / A) - 1), estimates[2], 1e-4);
        Assert.All(estimates[3..], estimate => Assert.Equal(Status.Divergent, estimate.Status));
    }

    [Fact]
    public void ListAsAnArgument_GivesALossForEachValue() => Assert.Equal(
        ["linex(-2)", "linex(2)", "balanced(0.1, GEL(1))", "balanced(0.1, GEL(2))"],
        Read($"{Conjugate}methods: [lindley]\nlosses: [linex([-2, 2]), balanced(0.1, GEL([1, 2]))]")
            .Models[0].Estimators[0].Questions.Losses.Select(loss => loss.Text));

    [Theory]
    [InlineData("balanced(1.5, squared)", "w must be between 0 and 1")]
    [InlineData("balanced(0.5, sqared)", "unknown loss 'sqared'")]
    [InlineData("estimate^2", "must use both")]
    [InlineData("(estimate - theta)^2", "unknown name 'theta'")]
    [InlineData("ifelse(abs(estimate - truth) > 0.1, 1, 0)", "must not jump")]
    public void BadLoss_IsRefused(string loss, string cause) =>
        Refusal.Check(() => Read($"{Conjugate}methods: [quadrature]\nlosses: ['{loss}']"), "fit.yaml:6", cause);

    private static Estimate[] UnderSmoothLosses(string method) => Fit($"{Conjugate}methods: [{method}]\n"
        + $"losses: [{string.Join(", ", Smooth.Select(loss => $"'{loss.Named}', '{loss.Typed}'"))}]")[0];
}
