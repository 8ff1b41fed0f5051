using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Metropolis within Gibbs. A sum over the sample is reused for as long as the parameters in it stand still. Where the
/// parameters are correlated, each move takes the earlier ones along by their regression on the one that it changes.
/// </summary>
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
        // The squared correlation from which moving along the axes wastes more draws than reusing sums saves.
        private const double Correlated = 0.5;

        // Column i is the direction of move i.
        private readonly LaneMatrix directions = new(estimator.Model.Parameters.Count);
        private readonly LaneBuffer currentSums = new(1);

        protected override void Prepare()
        {
            Posterior.Surface.Likelihood.ValueKernel.Save(currentSums);
            LaneMatrix hessian = Posterior.Mode.Hessian;
            Mask isSlanted = Adaptive.Mixture.IsMixed;
            for (int i = 0; i < Point.Length; i++)
            {
                double floor = Posterior.Surface.Space.Coordinates[i].IsFree ? 0 : 1 / AdaptiveProposal.Widest;
                directions[i, i] = 1 / Lanes.Sqrt((floor / AdaptiveProposal.Widest) - hessian[i, i]);
                for (int j = 0; j < i; j++)
                {
                    directions[j, i] = 0;
                    isSlanted |= hessian[i, j] * hessian[i, j] > Correlated * hessian[i, i] * hessian[j, j];
                }
            }

            directions.Take(isSlanted, Root);
        }

        protected override void Advance(ReadOnlySpan<Lanes> normal, ReadOnlySpan<Lanes> exponential)
        {
            Span<Lanes> here = Point, there = Proposal;
            for (int move = 0; move < here.Length; move++)
            {
                here.CopyTo(there);
                Lanes step = StepSizes[move] * normal[move];
                for (int i = 0; i <= move; i++)
                {
                    there[i] = Lanes.Fma(step, directions[i, move], here[i]);
                }

                Settle(Decide(move, exponential[move]));
            }
        }

        protected override void Settle(in Mask moved)
        {
            if (!IsTabulated)
            {
                Posterior.Surface.Likelihood.ValueKernel.Settle(moved, currentSums);
            }
        }
    }
}
