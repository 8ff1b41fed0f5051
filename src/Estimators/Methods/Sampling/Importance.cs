using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Methods;

/// <summary>Importance sampling from an <see cref="AdaptiveProposal"/>, with self-normalised weights.</summary>
internal sealed class Importance : Method
{
    private static readonly MethodOption Count =
        new("draws", 10_000, 10, 2 * Draws.Most, "the number of weighted draws")
        {
            IsAlwaysInKey = true,
            Phrase = count => $"{count} draws",
        };

    public override string Name => "importance";

    public override IReadOnlyList<string> Aliases => ["importance-sampling"];

    public override string Label => "Importance";

    public override string Phrase => "importance sampling";

    public override string Citation => "Geweke, 1989";

    public override string Description => "importance sampling from multivariate t laws fitted to the posterior";

    public override bool IsBayesian => true;

    public override IReadOnlyList<MethodOption> Options => [Count, LikelihoodOption.Option];

    public override IReadOnlyList<IntervalKind> Intervals => [IntervalKind.EqualTail, IntervalKind.Hpd];

    public override ISolver CreateSolver(Estimator estimator, SampleShape shape, Workspace workspace) =>
        new Solver(estimator, shape, workspace);

    public override double Evaluations(Estimator estimator) => 300 + estimator.Method[Count];

    private sealed class Solver(Estimator estimator, SampleShape shape, Workspace workspace)
        : SamplingSolver(estimator, shape, workspace, isWeighted: true)
    {
        private const int DrawsPerPilotDraw = 4;

        private readonly RandomVariates variates = new(estimator.Model.Parameters.Count);

        protected override void Sample(Batch batch, Draws into)
        {
            into.Resize(Estimator.Method[Count]);
            Adapt(batch, into.Count / DrawsPerPilotDraw);
            variates.Begin(batch, Estimator.Method.Method.Name);
            Span<Lanes> weights = into.Weights;
            Mask wanted = Posterior.Verdict.IsUsable;
            for (int draw = 0; draw < into.Count; draw++)
            {
                batch.Cancel.ThrowIfCancellationRequested();
                weights[draw] = Adaptive.Draw(variates, wanted);
                into.Write(draw, Posterior.Surface.Theta);
            }
        }

        /// <summary>Kish's effective sample size.</summary>
        protected override Lanes EffectiveSize(Draws sampled)
        {
            Lanes total = 0, squares = 0;
            foreach (ref readonly Lanes weight in sampled.Weights)
            {
                (total, squares) = (total + weight, Lanes.Fma(weight, weight, squares));
            }

            return total * total / squares;
        }
    }
}
