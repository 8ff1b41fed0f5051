using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Tests.Censoring;

namespace SimFarm.Estimators.Tests.Methods;

public class ExtremeDrawTests
{
    private const int Replications = 640;

    // The logarithms of the largest and the smallest ordinary double, nearly.
    private const double Top = 709, Bottom = -708.4;

    private static readonly Asking Exponential = new("exponential", "mle");

    public static TheoryData<string, double, string, double> Laws => new()
    {
        // A numerical quantile that is cut at both ends.
        { "0.5 + atan(log(x) / a) / pi", 1, "inf", 2 / (Math.PI * Top) },

        // A numerical quantile that stops where x^4 leaves the range.
        { "0.5 + atan(log(x^4 + x^5) / a) / pi", 1, "inf", ((1 / Top) + (1 / 744.4)) / Math.PI },

        // Closed forms that give 0, infinity, and the end of the support.
        { "x^a", 0.01, "1", Math.Exp(0.01 * Bottom) },
        { "1 - (1 + x)^(-a)", 0.01, "inf", Math.Exp(-0.01 * Top) },
        { "1 - (1 - x)^a", 0.2, "1", Math.Pow(2, -54 * 0.2) },
    };

    [Theory]
    [MemberData(nameof(Laws))]
    public void Sample_WithALifetimeBeyondDoubles_IsCounted(string cdf, double a, string upper, double share)
    {
        var experiment = new Experiment(Typed(cdf, upper), [a], Plans.Parse("complete n=400"), Seed: 1);
        Status[] statuses = Exponential.Simulate(experiment, Replications)[0].Status;
        Expect.Share(1 - Math.Pow(1 - share, 400), statuses.Select(status => status == Status.ExtremeDraw));
    }

    [Theory]
    [InlineData("type-1 n=400 time=5")]
    [InlineData("type-2 n=400 r=20")]
    [InlineData("random n=400 censor=exponential(5)")]
    public void Lifetime_ThatIsCensored_MayOverflow(string plan)
    {
        var experiment = new Experiment(Typed("1 - (1 + x)^(-a)"), [0.01], Plans.Parse(plan), Seed: 1);
        Assert.DoesNotContain(Status.ExtremeDraw, Exponential.Simulate(experiment, 64)[0].Status);
    }

    [Fact]
    public void Resample_BeyondDoubles_FailsTheIntervalAlone()
    {
        var asking = new Asking(Typed("1 - (1 - x)^a", "1"), "mle") { Intervals = "bootstrap-p" };
        Assert.Equal(
            [Status.Ok, Status.ExtremeDraw],
            asking.Fit(Expect.FirstOf(3, 0.9, 1 - 1e-9, 1 - 1e-14)).Select(estimate => estimate.Status));
    }

    [Fact]
    public void PredictedLifetime_BeyondDoubles_FailsThePredictionAlone()
    {
        var asking = new Asking(Typed("1 - (1 + x)^(-a)"), "mle") { Targets = "future(400, 400); a" };
        OutputColumn[] columns = asking.Simulate(asking.Experiment("type-2 n=400 r=20", 0.01), Replications);
        Expect.Share(
            1 - Math.Pow(1 - Math.Exp(-0.01 * Top), 400),
            columns[0].Status.Select(status => status == Status.ExtremeDraw));
        Assert.DoesNotContain(Status.ExtremeDraw, columns[1].Status);
    }

    [Theory]
    [InlineData("gamma", 0.005, 1, "underflow")]
    [InlineData("gamma", 0.008, 1, "underflow")]
    [InlineData("gamma", 1e-5, 1, "underflow")]
    [InlineData("weibull", 0.005, 1, "underflow")]
    [InlineData("kumaraswamy", 1, 0.05, "so close to 1")]
    [InlineData("lomax", 0.005, 1, "overflow")]
    public void Theta_WithManySuchLifetimes_IsRefusedByName(string family, double first, double second, string cause)
    {
        Model model = Model.Of(FamilyCatalog.Find(family)!);
        Assert.Contains(cause, Assert.Throws<DefinitionException>(() => model.Verify([first, second])).Message);
    }

    private static Model Typed(string cdf, string upper = "inf") =>
        Model.Of(new("typed", [new("a")], FamilyForm.Cdf, cdf) { Upper = upper });
}
