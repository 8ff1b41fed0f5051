using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Tests.Methods;

namespace SimFarm.Estimators.Tests.HardFits;

/// <summary>
/// Units that enter at the age t. Weibull's and the lognormal law then tend to Pareto's, and have a peak if and only if
/// the coefficient of variation of ln(x/t) is below 1. Here that is so for a last time below 5.2019. The estimates
/// solve the likelihood equations in mpmath.
/// </summary>
public class FarPeakTests
{
    // The peaks are so flat that a slope within rounding of 0 leaves this much of a parameter open.
    private const double Tolerance = 1e-5;

    private static readonly Model Weibull = Model.Of(FamilyCatalog.Find("weibull")!);

    [Theory]
    [InlineData(5.1, 0.165486851995, -20.5862513813)]
    [InlineData(5.19, 0.0181170154721, -319.537439459)]
    public void WeibullPeak_IsFound_AtATinyScale(double last, double shape, double logScale)
    {
        Maximum found = SampleFit.Maximize(EnteredLate(last), Weibull);
        Assert.Equal(Status.Ok, found.Status);
        Expect.Relative(shape, found.Theta[0], Tolerance);
        Expect.Relative(logScale, Math.Log(found.Theta[1]), Tolerance);
    }

    [Fact]
    public void LognormalPeak_IsFound_FarBelowTheData()
    {
        Model lognormal = Model.Of(FamilyCatalog.Find("lognormal")!);
        Maximum found = SampleFit.Maximize(EnteredLate(5.19), lognormal);
        Assert.Equal(Status.Ok, found.Status);
        Expect.Relative(-60.750259197, found.Theta[0], Tolerance);
        Expect.Relative(3.20424517511, found.Theta[1], Tolerance);
        Assert.Equal(Status.NoMaximum, SampleFit.Maximize(EnteredLate(5.21), lognormal).Status);
    }

    /// <summary>The first has its peak at a scale of exp(−2680), and the second has none.</summary>
    [Theory]
    [InlineData(5.2)]
    [InlineData(5.3)]
    public void RiseToTheEndOfTheDoubles_ClaimsNothingBeyondThem(double last)
    {
        Maximum found = SampleFit.Maximize(EnteredLate(last), Weibull);
        Assert.Equal(Status.NoMaximum, found.Status);
        Assert.Equal(
            "ℓ keeps rising as shape → 0 and scale → 0, as far as floating-point numbers reach",
            found.Reason.Describe(Weibull.Parameters, "ℓ"));
    }

    /// <summary>Pareto's law is within the level, and the upper limits lie beyond a long flat stretch.</summary>
    [Theory]
    [InlineData(5.1, 4.70281800410, 3.70688220897)]
    [InlineData(5.17, 4.47578459491, 3.68441997934)]
    public void Profile_FindsItsWayBackToTheData(double last, double shape, double scale)
    {
        IReadOnlyList<Estimate> found = new Asking(Weibull, "mle") { Intervals = "profile" }.Fit(EnteredLate(last));
        Assert.All([found[1], found[3]], one => Assert.Equal((Status.Ok, 0), (one.Status, one.Value)));
        Expect.Relative(shape, found[1].Upper, Tolerance);
        Expect.Relative(scale, found[3].Upper, Tolerance);
    }

    private static Sample EnteredLate(double last) =>
        new(((double[])[3.1, 3.15, 3.2, 3.4, 3.5, 3.6, last]).Select(time => Observation.At(time)))
        {
            Windows = [Observation.After(3, 7)],
        };
}
