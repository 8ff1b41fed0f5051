using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Posteriors;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Holds an approximation against a short run of importance sampling on fixed points. An expansion's own terms cannot
/// show its error, which mostly comes from a tail far from where it was made.
/// </summary>
internal sealed class ApproximationCheck(Estimator estimator, Posterior posterior, PosteriorTarget[] targets)
{
    // In posterior standard deviations. The run's own error is about 0.04, so an error of a quarter seldom passes.
    private const double Tolerance = 0.2;

    // Keeps rounding from counting where a target hardly varies.
    private const double Rounding = 1e-9;

    // With fewer effective points the run's own error is as large as the tolerance, and it confirms nothing.
    private const double FewestEffective = 25;

    // For each parameter. One real sample can afford more.
    private const int RegularPoints = 48, IrregularPoints = 256, PilotPoints = 256, OneSampleFactor = 8;

    private readonly AdaptiveProposal proposal = new(posterior);
    private readonly Yardstick?[] yardsticks =
        [.. targets.Select(target => target is PosteriorEstimand estimand ? new Yardstick(estimand, estimator) : null)];

    public static double Evaluations(Estimator estimator) => estimator.Model.Parameters.Count
        * (estimator.Model.Parameters.Count > PosteriorRegion.MostRegularParameters ? PilotPoints + IrregularPoints : RegularPoints);

    /// <summary>Adds a caution to each estimate that is too far off.</summary>
    public void Run(Batch batch, Answers answers)
    {
        int factor = posterior.Dimension * (batch.OneSample is null ? 1 : OneSampleFactor);
        proposal.Adapt(factor * PilotPoints, batch.Cancel);
        Array.ForEach(yardsticks, yardstick => yardstick?.Begin());
        Lanes mass = 0, squares = 0;
        Mask mixed = proposal.Mixture.IsMixed;
        foreach ((Mask lanes, int points) in (ReadOnlySpan<(Mask, int)>)[(mixed, IrregularPoints), (!mixed, RegularPoints)])
        {
            Mask wanted = lanes & posterior.Verdict.IsUsable;
            for (int i = 0; i < factor * points && wanted.Any; i++)
            {
                Lanes weight = proposal.Draw(proposal.Pilot, wanted);
                (mass, squares) = (mass + weight, Lanes.Fma(weight, weight, squares));
                foreach (Yardstick? yardstick in yardsticks)
                {
                    yardstick?.Add(posterior.Surface.Theta, weight);
                }
            }

            // Regular lanes take the first points, whether or not a neighbour needed a pilot.
            proposal.Pilot.Begin();
        }

        Mask isSound = mass * mass > FewestEffective * squares;
        for (int target = 0; target < targets.Length; target++)
        {
            for (int loss = 0; loss < estimator.Questions.Losses.Count && yardsticks[target] is { } yardstick; loss++)
            {
                int output = estimator.PointOutput(target, loss);
                Mask isConfirmed = isSound & yardstick.Confirms(answers.Values[output], loss, mass);
                answers.Cautions[output] += Answers.Caution(!isConfirmed, Cautions.PoorApproximation);
            }
        }
    }

    /// <summary>One target's estimates and standard deviation, from weighted points.</summary>
    private sealed class Yardstick(PosteriorEstimand target, Estimator estimator)
    {
        private readonly LossAverages averages = new(estimator.Questions.Losses, target.Target.Bounds);
        private Lanes deviations, squares;

        public void Begin()
        {
            averages.Begin(target.Typical);
            (deviations, squares) = (0, 0);
        }

        public void Add(Lanes[] theta, in Lanes weight)
        {
            Lanes value = target.Kernel.At(theta), deviation = Lanes.Select(weight > 0, value - target.Typical, 0);
            averages.Add(new(in value), new(in weight));
            deviations = Lanes.Fma(weight, deviation, deviations);
            squares = Lanes.Fma(weight * deviation, deviation, squares);
        }

        public Mask Confirms(in Lanes estimate, int loss, in Lanes mass)
        {
            Lanes exact = averages.Estimate(loss), shift = deviations / mass;
            Lanes spread = Lanes.Sqrt(Lanes.Max((squares / mass) - (shift * shift), 0));
            return Lanes.Abs(estimate - exact) <= (Tolerance * spread) + (Rounding * Lanes.Abs(exact));
        }
    }
}
