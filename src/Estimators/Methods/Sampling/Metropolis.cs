using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Methods;

/// <summary>A joint normal random walk, shaped like the posterior.</summary>
internal sealed class Metropolis : ChainMethod
{
    public override string Name => "metropolis";

    public override IReadOnlyList<string> Aliases => ["mcmc", "mh", "metropolis-hastings"];

    public override string Label => "Metropolis";

    public override string Phrase => "random-walk Metropolis sampling";

    public override string Citation => "Metropolis et al., 1953";

    public override string Description => "random-walk Metropolis on all parameters at once";

    public override ISolver CreateSolver(Estimator estimator, SampleShape shape, Workspace workspace) =>
        new Solver(estimator, shape, workspace);

    public override double Evaluations(Estimator estimator) => 300 + estimator.Method[Length];

    private sealed class Solver(Estimator estimator, SampleShape shape, Workspace workspace)
        : ChainSolver(estimator, shape, workspace, moves: 1)
    {
        protected override void Advance(ReadOnlySpan<Lanes> normal, ReadOnlySpan<Lanes> exponential)
        {
            Root.AddProduct(Point, StepSizes[0], normal, Proposal);
            Decide(0, exponential[0]);
        }
    }
}
