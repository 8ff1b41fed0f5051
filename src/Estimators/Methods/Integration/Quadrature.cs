using SimFarm.Estimators.Models;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Methods;

internal sealed class Quadrature : Method
{
    private const int MostParameters = 3;

    public override string Name => "quadrature";

    public override string Label => "Quadrature";

    public override string Phrase => "numerical integration of the posterior";

    public override string Description => "the exact posterior, by numerical integration over up to three parameters";

    public override bool IsBayesian => true;

    public override IReadOnlyList<MethodOption> Options => [LikelihoodOption.Option];

    public override IReadOnlyList<IntervalKind> Intervals => [IntervalKind.EqualTail, IntervalKind.Hpd];

    public override bool NeedsSmoothTargets => true;

    public override ISolver CreateSolver(Estimator estimator, SampleShape shape, Workspace workspace) =>
        new QuadratureSolver(estimator, shape, workspace);

    public override double Evaluations(Estimator estimator) =>
        (estimator.Model.Parameters.Count switch { 1 => 200, 2 => 1_500, _ => 150_000 })
        * (1 + (10.0 * estimator.Questions.Targets.Count(target => target.IsPrediction)));

    protected override void Complete(
        Dictionary<string, int> options, IReadOnlyDictionary<string, int> given, Model model)
    {
        if (model.Parameters.Count > MostParameters)
        {
            throw new DefinitionException($"quadrature handles up to {MostParameters} free parameters, "
                + $"and {model.Name} has "
                + $"{model.Parameters.Count}. Use metropolis or importance, or make some of them known with 'fixed'.");
        }
    }
}
