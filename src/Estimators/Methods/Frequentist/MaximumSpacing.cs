using SimFarm.Estimators.Models;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Methods;

internal sealed class MaximumSpacing : PlugInMethod
{
    public override string Name => "mps";

    public override IReadOnlyList<string> Aliases => ["maximum-spacing", "mpse", "maximum-product-of-spacings"];

    public override string Label => "MPS";

    public override string Phrase => "maximum product of spacings";

    public override string Citation => "Cheng and Amin, 1983";

    public override string Description => "maximum product of spacings";

    public override bool NeedsContinuity => true;

    public override string Objective => "the product of spacings";

    public override IReadOnlyList<IntervalKind> Intervals =>
        [IntervalKind.Wald, IntervalKind.LogWald, IntervalKind.BootstrapP, IntervalKind.BootstrapT];

    public override IThetaFit CreateFit(Model model, SampleShape shape, SearchOptions search) =>
        new ObjectiveFit(new Spacings(model), search);

    public override double Evaluations(Estimator estimator) => 5 * base.Evaluations(estimator);
}
