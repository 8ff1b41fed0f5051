using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.Methods;

internal sealed class MaximumLikelihood : Method
{
    public override string Name => "mle";

    public override string Description => "maximum likelihood";

    public override IReadOnlyList<IntervalKind> Intervals => [IntervalKind.Wald, IntervalKind.LogWald];

    public override ISolver CreateSolver(Estimator estimator, SampleShape shape, Workspace workspace) => new PlugInSolver(estimator, shape);

    public override double Evaluations(Estimator estimator) => 20;
}
