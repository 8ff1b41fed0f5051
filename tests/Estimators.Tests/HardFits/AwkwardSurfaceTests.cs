using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Tests.Methods;

namespace SimFarm.Estimators.Tests.HardFits;

/// <summary>
/// Plateaus, ridges, kinks, walls and far peaks. The data are those of Aarset (1987), Lieblein and Zelen (1956),
/// Nichols and Padgett (2006), and simulated ones. Heights are from many-start searches by other programs,
/// checked in mpmath.
/// </summary>
public class AwkwardSurfaceTests
{
    private static readonly Dictionary<string, double[]> Times =
        ReferenceFile.Rows("classic-data.csv").ToDictionary(row => row[0], row => ReferenceFile.Numbers(row[1]));

    private static readonly Model Laplace = Typed(
        "m:real b", "0.5 * exp(min(x - m, 0) / b) + 0.5 * (1 - exp(-max(x - m, 0) / b))", "-inf");

    [Theory]
    [InlineData("kumaraswamy-weibull", "aarset", -204.7329846)]
    [InlineData("modified-weibull-sarhan", "aarset", -209.275633)]
    [InlineData("weibull-mixture", "two-weibulls", -451.2260381)]
    [InlineData("lognormal-mixture", "two-lognormals", -883.491799)]
    public void HighestPeak_IsFound_InAnyUnitOfTime(string family, string data, double height) =>
        Assert.All([1, 0.01, 7.3], unit =>
        {
            Maximum found = SampleFit.Maximize(
                Complete(Times[data].Select(time => time * unit)), PublishedFamilies.Get(family));
            Assert.Equal(Status.Ok, found.Status);
            Assert.Equal(height, found.LogLikelihood + (Times[data].Length * Math.Log(unit)), 1e-5);
        });

    [Theory]
    [InlineData(0)]
    [InlineData(-10_001)]
    [InlineData(1e6)]
    public void HighestPeak_IsFound_FromAnyOrigin(double shift)
    {
        Model extreme = Typed("mu:real sigma xi:real", "exp(-(1 + xi * (x - mu) / sigma)^(-1 / xi))", "-inf");
        Maximum found = SampleFit.Maximize(Complete(Times["far-from-zero"].Select(time => time + shift)), extreme);
        Assert.Equal(-34.76619873, found.LogLikelihood, 1e-6);
    }

    [Fact]
    public void ShapeWithoutAScale_IsFound_FarFromOne() => Expect.Relative(
        1 / (55 * Math.Log(10)),
        SampleFit.Maximize(Complete([1e-60, 1e-55, 1e-50]), Typed("a", "x^a", "0", "1")).Theta[0],
        1e-9);

    [Fact]
    public void Plateau_IsNoMaximum_AndNamesWhatRunsOff()
    {
        Model model = PublishedFamilies.Get("exponentiated-weibull");
        Maximum rising = SampleFit.Maximize(
            new Sample([.. Times["flat-stretch"].Select(time => Observation.At(time)), Observation.After(960, 15)]),
            model);
        Assert.Equal((Status.NoMaximum, 1), (rising.Status, rising.Reason.DirectionOf(2)));

        Maximum power = SampleFit.Maximize(Expect.FirstOf(100, Times["carbon"][..80]), model);
        Assert.Equal(Status.NoMaximum, power.Status);
        Assert.Equal("ℓ keeps rising as shape → ∞ and alpha → 0", power.Reason.Describe(model.Parameters, "ℓ"));
    }

    [Fact]
    public void Ridge_IsNoMaximum()
    {
        Sample sample = Complete(Times["bearings"]);
        Assert.Equal(Status.NoMaximum, SampleFit.Maximize(sample, PublishedFamilies.Get("additive-weibull")).Status);

        Model product = Typed("a b", "1 - exp(-a * b * x)");
        Assert.EndsWith(
            "do not determine a and b", SampleFit.Maximize(sample, product).Reason.Describe(product.Parameters, "ℓ"));
    }

    [Fact]
    public void PeakBelowALimitOrAPole_HasACaution()
    {
        Sample sample = Complete(Times["bearings"]);
        Maximum found = SampleFit.Maximize(sample, PublishedFamilies.Get("kumaraswamy-weibull"));
        Assert.Equal(
            (Status.Ok, Cautions.HigherElsewhere, 1), (found.Status, found.Cautions, found.Reason.DirectionOf(2)));
        Assert.Equal(-112.9033, found.LogLikelihood, 1e-4);

        Maximum shifted = SampleFit.Maximize(sample, Typed("m:real s k", "1 - exp(-((x - m) / s)^k)", "m"));
        Assert.Equal((Status.Ok, Cause.PoleAtEndOfSupport), (shifted.Status, shifted.Reason.Cause));
        Assert.Equal(Cautions.None, SampleFit.Maximize(sample, PublishedFamilies.Get("weibull")).Cautions);
    }

    [Theory]
    [InlineData(4, new[] { 1.0, 2, 4, 7, 11 })]
    [InlineData(5.5, new[] { 1.0, 2, 4, 7, 11, 12 })]
    public void MaximumOnAKink_IsTheMedian_WithoutStandardErrors(double median, double[] times)
    {
        double spread = times.Average(time => Math.Abs(time - median));
        Maximum found = SampleFit.Maximize(Complete(times), Laplace);
        Assert.Equal((Status.Ok, Cause.Kink, null), (found.Status, found.Reason.Cause, found.StandardErrors));
        Assert.Equal(median, found.Theta[0], 1e-5);
        Assert.Equal(-times.Length * (1 + Math.Log(2 * spread)), found.LogLikelihood, 1e-8);
    }

    /// <summary>
    /// A uniform law, whose likelihood is width^−n, falls by z²/2 where the width has grown by exp(z²/2n).
    /// </summary>
    [Theory]
    [InlineData("a w", "(x - a) / w", "a", "a + w")]
    [InlineData("m:real w", "(x - m) / w + 0.5", "m - w / 2", "m + w / 2")]
    public void EndOfSupportInSeveralParameters_IsABoundary(string parameters, string cdf, string lower, string upper)
    {
        var asking = new Asking(Typed(parameters, cdf, lower, upper), "mle") { Targets = "w", Intervals = "profile" };
        IReadOnlyList<Estimate> width = asking.Fit(Complete([2, 2.5, 3.1, 3.9, 4.2, 5]));
        Assert.Equal(Status.Boundary, width[0].Status);
        Expect.Relative(3, width[0].Value, 1e-6);
        Expect.Relative(3, width[1].Value, 1e-4);
        Expect.Relative(3 * Math.Exp(3.841458820694124 / 12), width[1].Upper, 1e-4);
    }

    /// <summary>At a given shape k, the Weibull scale is the k-th root of the mean of x^k.</summary>
    [Fact]
    public void EstimateOnABound_IsABoundary()
    {
        Estimator free = new Asking("weibull", "mle").Estimator();
        var options = SearchOptions.None with { Ranges = new Dictionary<int, Bounds> { [0] = new(0.01, 1.5) } };
        IReadOnlyList<Estimate> found = SampleFit.Run(
            Complete(Times["bearings"]),
            new(free.Model, free.Method with { Search = options }, null, free.Questions),
            1).Estimates;
        Assert.Equal((Status.Boundary, 1.5), (found[0].Status, found[0].Value));
        Expect.Relative(Math.Pow(Times["bearings"].Average(x => Math.Pow(x, 1.5)), 1 / 1.5), found[1].Value, 1e-9);
    }

    [Fact]
    public void Start_GivesThePeakAboveIt()
    {
        Estimator free = new Asking(Typed("m:real", "0.5 + atan(x - m) / pi", "-inf"), "mle").Estimator();
        Sample sample = Complete([-20.1, -20, -19.9, 30]);
        Assert.Equal(-20, SampleFit.Run(sample, free, 1).Estimates[0].Value, 0.1);

        var options = SearchOptions.None with { Start = new Dictionary<int, double> { [0] = 30.2 } };
        Estimator local = new(free.Model, free.Method with { Search = options }, null, free.Questions);
        Assert.Equal(30, SampleFit.Run(sample, local, 1).Estimates[0].Value, 0.1);
    }

    [Fact]
    public void Profile_KeepsAFiniteLimit_WhenTheOtherSideIsOpen()
    {
        var asking = new Asking(PublishedFamilies.Get("burr-xii"), "mle") { Targets = "s; k", Intervals = "profile" };
        IReadOnlyList<Estimate> found = asking.Fit(Complete(Times["carbon"]));
        Assert.All(
            [found[1], found[3]], one => Assert.Equal((Status.Ok, double.PositiveInfinity), (one.Status, one.Upper)));
        Expect.Relative(3.025429, found[1].Value, 1e-5);
        Expect.Relative(1.715121, found[3].Value, 1e-5);
    }

    [Fact]
    public void Profile_KeepsAFiniteLimit_HoweverLarge()
    {
        var asking = new Asking("weibull", "mle") { Targets = "scale", Intervals = "profile" };
        Estimate scale = asking.Fit(new([Observation.At(30), Observation.At(410), Observation.After(1000.0, 498)]))[1];
        Expect.Relative(44907.16, scale.Value, 1e-5);
        Expect.Relative(1.236385e35, scale.Upper, 1e-4);
    }

    /// <summary>Far out, the first law's hazard is its rate. At 0, so is the second's.</summary>
    [Theory]
    [InlineData("exponentiated-exponential", "lambda; hazard(10000000)")]
    [InlineData("gompertz", "rate; hazard(0)")]
    public void Hazard_AtAnExtremeTime_IsAnOrdinaryNumber(string family, string targets)
    {
        IReadOnlyList<Estimate> found = new Asking(family, "mle") { Targets = targets }.Fit(Complete(Times["wide"]));
        Expect.Relative(found[0].Value, found[1].Value, 1e-10);
    }

    /// <summary>Far out, the exponentiated Weibull law has the hazard of a Weibull law.</summary>
    [Fact]
    public void Hazard_KeepsItsDigits_WhereTheSurvivalHasLongUnderflowed()
    {
        var asking = new Asking("exponentiated-weibull", "mle") { Targets = "shape; scale; hazard(1e12)" };
        double[] found = [.. asking.Fit(Complete(Times["carbon"])).Select(one => one.Value)];
        Expect.Relative(found[0] / found[1] * Math.Pow(1e12 / found[1], found[0] - 1), found[2], 1e-9);
    }

    [Fact]
    public void Hazard_ThatHasLostItsDigits_IsNoEstimate()
    {
        var asking = new Asking("gamma", "mle") { Targets = "hazard(1e4); hazard(1e15)" };
        Assert.Equal([true, false], asking.Fit(Complete(Times["carbon"])).Select(one => one.Status == Status.Ok));
    }

    /// <summary>As a → ∞ this law tends to the exponential one, and exp(a·u) / exp(a) to rounding noise.</summary>
    [Fact]
    public void TermsThatCancelFarOut_MakeNoPeak()
    {
        Model compound = Typed("a s", "(exp(a * exp(-x / s)) - exp(a)) / (1 - exp(a))");
        Assert.Equal(Status.NoMaximum, SampleFit.Maximize(Complete(Times["carbon"]), compound).Status);
        Expect.Relative(Math.Exp(-1), compound.OnlyLaw.Density(1, [1e20, 1e20]), 1e-12);
        Expect.Relative(1 - Math.Exp(-1), compound.OnlyLaw.Cdf(1, [1e20, 1e20]), 1e-12);
    }

    /// <summary>Here (x/s)^c is 1e-400, and the cdf is its hundredth root.</summary>
    [Fact]
    public void CdfAndQuantile_Hold_WhereATermUnderflows()
    {
        Law law = Typed("c s a", "(1 - exp(-(x / s)^c))^a").OnlyLaw;
        Expect.Relative(1e-4, law.Cdf(0.01, [200, 1, 0.01]), 1e-11);
        Expect.Relative(0.01, law.Quantile(1e-4, [200, 1, 0.01]), 1e-11);
    }

    /// <summary>The profile of the shape allows values below 1, where the mean is infinite.</summary>
    [Fact]
    public void Profile_IsOpen_TowardsAPoleOfTheTarget()
    {
        var asking = new Asking("lomax", "mle") { Targets = "shape; scale / (shape - 1)", Intervals = "profile" };
        IReadOnlyList<Estimate> found = asking.Fit(Complete(
            [
                23, 261, 87, 7, 120, 14, 62, 47, 225, 71, 246, 21, 42, 20, 5, 12, 120, 11, 3, 14, 71, 11, 14,
                11, 16, 90, 1, 16, 52, 95,
            ]));
        Assert.InRange(found[1].Value, 0, 1);
        Assert.Equal((Status.Ok, double.PositiveInfinity), (found[3].Status, found[3].Upper));
    }

    [Fact]
    public void Kink_InsideAMovingSupport_IsNoBoundary()
    {
        Model triangle = Typed(
            "a:real w c:unit",
            "min((x - a) / w, c)^2 / c + (1 - c) - (1 - max((x - a) / w, c))^2 / (1 - c)",
            "a",
            "a + w");
        Maximum found = SampleFit.Maximize(Complete(Times["carbon"]), triangle);
        Assert.Equal((Status.Ok, Cause.Kink), (found.Status, found.Reason.Cause));
    }

    [Fact]
    public void ChangePoint_HasAnEstimate_AndNoProfileInterval()
    {
        Model change = Typed("a b t", "1 - exp(-a * min(x, t) - b * max(x - t, 0))");
        IReadOnlyList<Estimate> found =
            new Asking(change, "mle") { Targets = "t", Intervals = "profile" }.Fit(Complete(Times["carbon"]));
        Assert.Equal([Status.Ok, Status.NotApplicable], found.Select(one => one.Status));
        Assert.Contains(Times["carbon"], time => Math.Abs(time - found[0].Value) < 1e-5);
    }

    [Fact]
    public void MixtureStudy_HasNoFailures_AndIsUnbiased()
    {
        var asking = new Asking(PublishedFamilies.Get("weibull-mixture"), "mle") { Targets = "reliability(100)" };
        OutputColumn column = asking.Simulate(asking.Experiment("complete n=200", 0.5, 10, 100, 12, 150), 32)[0];
        Assert.All(column.Status, status => Assert.Equal(Status.Ok, status));
        Expect.Mean((0.5 * Math.Exp(-1)) + (0.5 * Math.Exp(-Math.Pow(100 / 150.0, 12))), column.Value);
    }

    /// <summary>The queue puts a sample into any lane, beside any others, and pools of any size.</summary>
    [Theory]
    [InlineData("shape scale alpha", "(1 - exp(-(x / scale)^shape))^alpha", "inf", "random n=30 censor=exponential(9)")]
    [InlineData("a b g", "1 - exp(-a * x - b * x^g)", "inf", "type-1 n=25 time=0.8")]
    [InlineData("s k c", "1 - (1 - (x / (s + k))^c)^k", "s + k", "complete n=12")]
    public void Replication_HasTheSameBits_InAnyCompany(string parameters, string cdf, string upper, string plan)
    {
        var asking = new Asking(Typed(parameters, cdf, "0", upper), "mle") { Intervals = "wald; profile" };
        Experiment experiment = asking.Experiment(plan, 1.5, 2, 2);
        (var simulator, Estimator estimator) = (new Simulator(), asking.Estimator());
        OutputColumn[] whole = simulator.Run(experiment, estimator, 0, 40),
            part = simulator.Run(experiment, estimator, 21, 7);
        Assert.Contains(Status.Ok, whole[0].Status);
        Assert.All(whole.Zip(part), pair =>
        {
            Assert.Equal(pair.First.Status[21..28], pair.Second.Status);
            Assert.Equal(pair.First.Value[21..28], pair.Second.Value);
            Assert.Equal(pair.First.Upper?[21..28], pair.Second.Upper);
            Assert.Equal(pair.First.Cautions[21..28], pair.Second.Cautions);
        });
    }

    private static Sample Complete(IEnumerable<double> times) => new(times.Select(time => Observation.At(time)));

    private static Model Typed(string parameters, string cdf, string lower = "0", string upper = "inf") =>
        Model.Of(PublishedFamilies.Typed(parameters, "cdf", cdf) with { Lower = lower, Upper = upper });
}
