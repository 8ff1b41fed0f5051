using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.GoodnessOfFit;
using static SimFarm.Estimators.Censoring.Observation;

namespace SimFarm.Estimators.Tests.GoodnessOfFit;

public class EmpiricalCurveTests
{
    private static readonly Sample Censored =
        new([At(9), At(13), After(13), At(18), At(23), After(28), At(31), At(34), After(45), At(48), After(161)]);

    [Fact]
    public void KaplanMeier_MatchesSurvfit()
    {
        // R's survfit with conf.type = "log-log", on the maintained arm of Embury's leukaemia trial.
        var rises = EmpiricalCurve.Of(Censored).Rises;
        Assert.All(
            new[] { 0.9090909, 0.8181818, 0.7159091, 0.6136364, 0.4909091, 0.3681818, 0.1840909, 0 }.Zip(rises),
            pair => Assert.Equal(pair.First, 1 - pair.Second.After, 1e-7));
        Assert.Equal((161, double.PositiveInfinity), (rises[^1].Lower, rises[^1].Upper));
        var (lower, upper) = rises[3].SurvivalLimits(1.959963985)!.Value;
        Assert.Equal(0.265752, lower, 1e-7);
        Assert.Equal(0.8352992, upper, 1e-7);
    }

    [Fact]
    public void Turnbull_UnderRightCensoring_IsKaplanMeier()
    {
        var (product, general) = (KaplanMeier.Estimate(Censored).Rises, Turnbull.Estimate(Censored).Rises);
        Assert.Equal(
            product.Select(rise => (rise.Lower, rise.Upper)), general.Select(rise => (rise.Lower, rise.Upper)));
        Assert.All(product.Zip(general), pair => Assert.Equal(pair.First.After, pair.Second.After, 1e-7));
    }

    [Fact]
    public void Turnbull_OfInspectionsOnce_PoolsTheSharesThatFall()
    {
        var curve = EmpiricalCurve.Of(
            new([Before(1, 2), After(1, 8), Before(2, 7), After(2, 3), Before(3, 5), After(3, 5)]));
        Assert.Equal(
            [(double.NegativeInfinity, 1), (1, 2), (3, double.PositiveInfinity)],
            curve.Rises.Select(r => (r.Lower, r.Upper)));
        Assert.All(new[] { 0.2, 0.6, 1 }.Zip(curve.Rises), pair => Assert.Equal(pair.First, pair.Second.After, 1e-7));
    }

    [Fact]
    public void Turnbull_OfOverlappingIntervals_CannotBeImprovedAnywhere()
    {
        var random = new Random(5);
        var sample = new Sample(
            Enumerable.Range(0, 400).Select(_ => random.Next(100))
                .Select(t => new Observation(t, t + random.Next(30))));
        var curve = EmpiricalCurve.Of(sample);
        double Mass(Observation o) =>
            curve.Rises.Where(rise => Holds(o, rise.Upper)).Sum(rise => rise.After - rise.Before);
        static bool Holds(Observation o, double t) => t <= o.Upper && (t > o.Lower || t == o.Upper);

        // The likelihood is concave, so it is at its maximum if moving mass to no single time raises it.
        var masses = sample.Observations.ToDictionary(o => o, Mass);
        Assert.True(curve.Converged);
        Assert.All(Enumerable.Range(0, 260), half => Assert.InRange(
            sample.Observations.Where(o => Holds(o, half / 2.0)).Sum(o => o.Count / masses[o]) / sample.Units,
            0,
            1 + 1e-6));
    }
}
