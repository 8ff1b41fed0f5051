using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Targets;
using SimFarm.Estimators.Tests.Censoring;

namespace SimFarm.Estimators.Tests.Methods;

/// <summary>What the core allows beyond one law with one ordered sample, against closed forms.</summary>
public class CoreTests
{
    private static readonly Dictionary<string, double> NoNumbers = [];
    private static readonly Model Exponential = Model.Of(FamilyCatalog.Find("exponential"));

    [Fact]
    public void TwoLaws_TiedByAParameter_AreDrawnAndFittedTogether()
    {
        var definition = new ModelDefinition(FamilyCatalog.Find("exponential"))
        {
            Parameters = [new("mean"), new("ratio")],
            Groups = [.. ((string[])["mean", "mean * ratio"]).Select(scale =>
                new Part(scale) { Names = new Dictionary<string, Formula> { ["scale"] = Formula.Parse(scale) } })],
        };
        Model model = ModelBuilder.Build(definition, NoNumbers, NoNumbers);
        model.Verify([2, 3]);
        (var trial, var data, Plan plan) = (new Trial(model), new Data(2), Plans.Parse("type-2 n=12 r=8"));
        trial.Set([2.0, 3.0]);
        var random = new RandomLanes();
        random.Rekey(StreamKey.Of("two laws"), 0);
        trial.Draw(plan, random, data);

        var fit = new ObjectiveFit(new Likelihood(model, plan.Shape));
        fit.Run(data);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            (double first, double second) =
                (data.Laws[0].Lane(lane).TimeOnTest(), data.Laws[1].Lane(lane).TimeOnTest());
            Expect.Relative(first / 8, fit.Theta[0][lane], 1e-9);
            Expect.Relative(second / first, fit.Theta[1][lane], 1e-9);
        }
    }

    /// <summary>A unit that enters at age a divides by S(a), so the mean is the time at risk per failure.</summary>
    [Fact]
    public void NegativeWeight_CountsAsALateEntry()
    {
        var sample = new SampleLanes();
        sample.Broadcast(new([Observation.At(4), Observation.At(9), Observation.After(1.5, -2)]));
        var fit = new ObjectiveFit(new Likelihood(Exponential, sample.Shape));
        fit.Run(new Data(sample));
        Expect.Relative((4 + 9 - 3) / 2.0, fit.Theta[0][0], 1e-9);
    }

    [Fact]
    public void SpacingsAndRanks_OfRowsThatAreNoOrderedSample_AreRefused()
    {
        var sample = new SampleLanes();
        sample.Broadcast(Expect.FirstOf(5, 1, 2, 4));
        var fit = new ObjectiveFit(new Spacings(Exponential));
        var fourth = Prediction.Read(Formula.Parse("censored(4)"), Exponential, NoNumbers);
        foreach (bool isOrdered in (bool[])[true, false])
        {
            sample.AreOrderStatistics = isOrdered;
            fit.Run(new Data(sample));
            Assert.Equal(isOrdered ? Status.Ok : Status.NotApplicable, fit.Verdict[0]);
            Assert.Equal(isOrdered, UnseenFailure.Locate(fourth, new Data(sample)).Exists[0]);
        }
    }

    /// <summary>With a = eᵘ and b = eᵛ, the mixed derivative of −ln(a + b) is ab / (a + b)².</summary>
    [Fact]
    public void JointPrior_AddsItsMixedDerivative()
    {
        var asking = new Asking("weibull", "metropolis") { Priors = "gamma(2, 1)" };
        Prior independent = asking.Estimator().Prior;
        Prior joint = independent with { Coupling = -Expr.Log(asking.Model.Variables[0] + asking.Model.Variables[1]) };
        Assert.NotEqual(independent.Key, joint.Key);
        Assert.Equal(2.0 * 3 / 25, Mixed(joint) - Mixed(independent), 1e-12);

        double Mixed(Prior prior)
        {
            (var sample, var jet) = (new SampleLanes(), new Jet(2));
            sample.Broadcast(Expect.FirstOf(5, 1, 2, 4));
            var surface = new PosteriorSurface(new(asking.Model, sample.Shape), prior);
            surface.Load(new(sample));
            (jet.Point[0], jet.Point[1]) = (Math.Log(2), Math.Log(3));
            surface.Expand(jet, Mask.Every);
            return jet.Hessian[0, 1][0];
        }
    }
}
