using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Methods;

internal sealed class MaximumLikelihood : PlugInMethod
{
    public override string Name => "mle";

    public override string Description => "maximum likelihood";

    public override IReadOnlyList<IntervalKind> Intervals =>
        [IntervalKind.Wald, IntervalKind.LogWald, IntervalKind.Profile, IntervalKind.BootstrapP, IntervalKind.BootstrapT];

    public override IThetaFit CreateFit(Family family, SampleShape shape) => new LikelihoodFit(family, shape);
}
