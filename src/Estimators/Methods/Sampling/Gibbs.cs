using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Methods;

/// <summary>Metropolis within Gibbs. A sum over the sample is reused for as long as the parameters in it stand still.</summary>
internal sealed class Gibbs : ChainMethod
{
    public override string Name => "gibbs";

    public override string Label => "Gibbs";

    public override string Phrase => "Metropolis-within-Gibbs sampling";

    public override string Citation => "Tierney, 1994";

    public override string Description => "Metropolis within Gibbs: a random walk on one parameter at a time";

    public override ISolver CreateSolver(Estimator estimator, SampleShape shape, Workspace workspace) =>
        new Solver(estimator, shape, workspace);

    public override double Evaluations(Estimator estimator) =>
        300 + ((double)estimator.Method[Length] * estimator.Model.Parameters.Count);

    private sealed class Solver(Estimator estimator, SampleShape shape, Workspace workspace)
        : ChainSolver(estimator, shape, workspace, moves: estimator.Model.Parameters.Count)
    {
        private readonly Lanes[] spreads = new Lanes[estimator.Model.Parameters.Count];
        private readonly LaneBuffer currentSums = new(1);

        protected override void Prepare()
        {
            Posterior.Surface.Likelihood.ValueKernel.Save(currentSums);
            Point.CopyTo(Proposal, 0);
            for (int i = 0; i < spreads.Length; i++)
            {
                double floor = Posterior.Surface.Space.Coordinates[i].IsFree ? 0 : 1 / (WidestProposal * WidestProposal);
                spreads[i] = 1 / Lanes.Sqrt(floor - Posterior.Mode.Hessian[i, i]);
            }
        }

        protected override void Advance(ReadOnlySpan<Lanes> normal, ReadOnlySpan<Lanes> exponential)
        {
            for (int i = 0; i < spreads.Length; i++)
            {
                Proposal[i] = Lanes.Fma(StepSizes[i] * spreads[i], normal[i], Point[i]);
                Mask accepted = Decide(i, exponential[i]);
                Proposal[i] = Point[i];
                if (!IsTabulated)
                {
                    Posterior.Surface.Likelihood.ValueKernel.Settle(accepted, currentSums);
                }
            }
        }
    }
}
