using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Importance sampling from a multivariate t at the posterior mode, on the coordinates. With four degrees of freedom its tails
/// are heavier than any exponential tail of the posterior, so the weights are bounded.
/// </summary>
internal sealed class Importance : Method
{
    private static readonly MethodOption Count =
        new("draws", 10_000, 10, 2 * Draws.Most, "the number of weighted draws")
        {
            IsAlwaysInKey = true,
            Phrase = count => $"{count} draws",
        };

    public override string Name => "importance";

    public override string Label => "Importance";

    public override string Phrase => "importance sampling";

    public override string Citation => "Geweke, 1989";

    public override string Description => "importance sampling from a multivariate t at the posterior mode";

    public override bool IsBayesian => true;

    public override IReadOnlyList<MethodOption> Options => [Count];

    public override IReadOnlyList<IntervalKind> Intervals => [IntervalKind.EqualTail, IntervalKind.Hpd];

    public override ISolver CreateSolver(Estimator estimator, SampleShape shape, Workspace workspace) =>
        new Solver(estimator, shape, workspace);

    public override double Evaluations(Estimator estimator) => 300 + estimator.Method[Count];

    private sealed class Solver(Estimator estimator, SampleShape shape, Workspace workspace)
        : SamplingSolver(estimator, shape, workspace, isWeighted: true)
    {
        private const double Freedom = 4;
        private const int Round = 16;

        private readonly LaneMatrix root = new(estimator.Model.Parameters.Count);
        private readonly Lanes[] point = new Lanes[estimator.Model.Parameters.Count];
        private readonly LaneBuffer normals = new(Round * estimator.Model.Parameters.Count), uniforms = new(2 * Round);

        protected override void Sample(Batch batch, Draws into)
        {
            into.Resize(Estimator.Method[Count]);
            Posterior.CurvatureAt(Posterior.Mode, WidestProposal).RootOfInverse(root);
            Span<Lanes> weights = into.Weights;
            for (int draw = 0; draw < into.Count; draw++)
            {
                int place = draw % Round;
                if (place == 0)
                {
                    batch.Cancel.ThrowIfCancellationRequested();
                    Random.Normals(normals.Span);
                    Random.Uniforms(uniforms.Span);
                }

                // Two exponentials make half a chi-square with four degrees of freedom.
                Lanes chiSquare = -2 * Elementary.Log(uniforms[2 * place] * uniforms[(2 * place) + 1]);
                weights[draw] = Weigh(normals.Span.Slice(place * point.Length, point.Length), chiSquare);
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

        private Lanes Weigh(ReadOnlySpan<Lanes> normal, in Lanes chiSquare)
        {
            Lanes length = 0;
            foreach (ref readonly Lanes z in normal)
            {
                length = Lanes.Fma(z, z, length);
            }

            root.AddProduct(Posterior.Mode.Point, Lanes.Sqrt(Freedom / chiSquare), normal, point);
            Lanes drop = Posterior.Mode.Value - HeightAt(point, Posterior.Verdict.IsUsable);
            Lanes proposalDrop = 0.5 * (Freedom + point.Length) * Elementary.Log(1 + (length / chiSquare));
            Mask isInside = drop < PosteriorRegion.OutsideDrop;
            return Lanes.Select(isInside, Elementary.Exp(Lanes.Select(isInside, proposalDrop - drop, 0)), 0);
        }
    }
}
