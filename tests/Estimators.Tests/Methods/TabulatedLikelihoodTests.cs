using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Tests.Censoring;

namespace SimFarm.Estimators.Tests.Methods;

public class TabulatedLikelihoodTests
{
    [Theory]
    [InlineData("inverted-exponentiated-exponential", "doubly n=80 r=11 s=75", "gamma(2, 1)")]
    [InlineData("inverted-exponentiated-pareto", "doubly n=20 r=5 s=8", "gamma(1e-4, 1e-4)")]
    [InlineData("burr-xii", "type-1 n=30 time=1", "gamma(2, 1)")]
    [InlineData("kumaraswamy", "multiply n=30 missing=[1,7,30]", "gamma(2, 1)")]
    [InlineData("half-logistic", "progressive n=30 removals=even(10)", "power(-1)")]
    public void Posterior_InsideTheRegionAndBeyond_IsThePlainOne(string family, string plan, string prior)
    {
        Posterior posterior = Load(family, plan, prior);
        TabulatedLikelihood tabulated = TabulatedLikelihood.Of(posterior.Surface.Likelihood)!;
        tabulated.Tabulate(posterior.Surface.Space, posterior.Region);
        var random = new RandomLanes();
        Mask usable = posterior.Verdict.IsUsable, differed = Mask.None;
        for (int trial = 0; trial < 200; trial++)
        {
            Lanes[] point = [.. posterior.Region.Lowest.Zip(
                posterior.Region.Highest, (low, high) => low + ((high - low) * ((1.2 * random.Uniform()) - 0.1)))];
            Lanes plain = posterior.Surface.At(point, usable), quick = posterior.Surface.At(point, usable, tabulated);
            Mask matters = usable & plain > posterior.Mode.Value - 100;
            Assert.False((matters & !(Lanes.Abs(quick - plain) < 1e-9)).Any);
            differed |= matters & !Lanes.Equal(quick, plain);
        }

        // Rounding tells the two apart, which shows that the series was used.
        Assert.True(differed.Any || prior.Contains("1e-4"));
    }

    [Theory]
    [InlineData("weibull")]
    [InlineData("exponential")]
    public void SumWithSeveralParametersOrNone_IsNotTabulated(string family) =>
        Assert.Null(TabulatedLikelihood.Of(Load(family, "complete n=10", "gamma(2, 1)").Surface.Likelihood));

    private static Posterior Load(string family, string plan, string prior)
    {
        Estimator estimator = new Asking(family, "metropolis") { Priors = prior }.Estimator();
        var (law, samples) = (new LawEvaluator(estimator.Model.OnlyLaw), new SampleLanes());
        law.Set([1.2, 0.8]);
        Plans.Parse(plan).Draw(law, new RandomLanes(), samples);
        var posterior = new Posterior(new(estimator.Model, samples.Shape), estimator.Prior!);
        posterior.Load(new(samples), thorough: false);
        return posterior;
    }
}
