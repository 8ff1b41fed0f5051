using SimFarm.Estimators.Models;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Methods;

internal sealed class MaximumLikelihood : PlugInMethod
{
    public override string Name => "mle";

    public override IReadOnlyList<string> Aliases => ["maximum-likelihood", "ml"];

    public override string Label => "MLE";

    public override string Phrase => "maximum likelihood";

    public override string Description => "maximum likelihood";

    public override string Objective => "the likelihood";

    public override IReadOnlyList<IntervalKind> Intervals =>
    [
        IntervalKind.Wald, IntervalKind.LogWald, IntervalKind.Profile, IntervalKind.BootstrapP, IntervalKind.BootstrapT,
    ];

    public override IThetaFit CreateFit(Model model, SampleShape shape, SearchOptions search) =>
        new ObjectiveFit(new Likelihood(model, shape), search);
}
