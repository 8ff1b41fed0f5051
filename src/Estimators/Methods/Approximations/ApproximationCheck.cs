using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Posteriors;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Holds an approximation against a rough integral over the posterior. An expansion's own terms cannot show its
/// error, which mostly comes from a tail far from where it was made.
/// </summary>
internal sealed class ApproximationCheck(Estimator estimator, Posterior posterior, PosteriorTarget[] targets)
{
    // In posterior standard deviations. Halfway from a harmless tenth to a harmful quarter, and two or three of the
    // integral's own standard errors from each.
    private const double Tolerance = 0.175;

    // Keeps rounding from counting where a target hardly varies.
    private const double Rounding = 1e-9;

    // With fewer effective points importance sampling errs by as much as the tolerance, and confirms nothing.
    private const double FewestEffective = 25;

    // For each parameter. One real sample can afford more.
    private const int Points = 512, PilotPoints = 256, OneSampleFactor = 8;

    // A regular posterior needs only a grid, whose steps start at one standard deviation and widen to reach eight.
    private const int Nodes = 11;
    private static readonly (double Offset, double Width)[] Line = [.. Enumerable.Range(-Nodes / 2, Nodes)
        .Select(node => Elementary.Exp(node / 3.0)[0])
        .Select(rise => (1.5 * (rise - (1 / rise)), 0.5 * (rise + (1 / rise))))];

    private readonly Lanes[] offsets = new Lanes[posterior.Dimension], point = new Lanes[posterior.Dimension];
    private readonly AdaptiveProposal proposal = new(posterior);
    private readonly Yardstick?[] yardsticks =
        [.. targets.Select(target => target is PosteriorEstimand estimand ? new Yardstick(estimand, estimator) : null)];
    private Lanes mass, massSquares;

    public static double Evaluations(Estimator estimator) =>
        estimator.Model.Parameters.Count is var count and > PosteriorRegion.MostRegularParameters
            ? count * (PilotPoints + Points)
            : Math.Pow(Nodes, estimator.Model.Parameters.Count);

    /// <summary>Adds a caution to each estimate that is too far off.</summary>
    public void Run(Batch batch, Answers answers)
    {
        int factor = posterior.Dimension * (batch.OneSample is null ? 1 : OneSampleFactor);
        proposal.Adapt(factor * PilotPoints, batch.Cancel);
        for (int target = 0; target < targets.Length; target++)
        {
            yardsticks[target]?.Begin(
                answers.Values.AsSpan(estimator.PointOutput(target)), batch.MleOf(targets[target].Target));
        }

        (mass, massSquares) = (0, 0);
        Mask mixed = proposal.Mixture.IsMixed, regular = posterior.Verdict.IsUsable & !mixed;
        for (int i = 0; i < factor * Points && mixed.Any; i++)
        {
            Add(proposal.Draw(proposal.Pilot, mixed));
        }

        if (regular.Any)
        {
            AddGrid(0, 1, regular);
        }

        Mask isSound = regular | mass * mass > FewestEffective * massSquares;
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

    private void AddGrid(int axis, double width, in Mask lanes)
    {
        if (axis < offsets.Length)
        {
            foreach ((double offset, double step) in Line)
            {
                offsets[axis] = offset;
                AddGrid(axis + 1, width * step, lanes);
            }

            return;
        }

        proposal.Mixture.Components[0].Root.AddProduct(posterior.Mode.Point, 1, offsets, point);
        Lanes drop = posterior.Mode.Value - posterior.Surface.At(point, lanes);
        Mask isInside = lanes & drop < PosteriorRegion.OutsideDrop;
        Add(Lanes.Select(isInside, width * Elementary.Exp(Lanes.Select(isInside, -drop, 0)), 0));
    }

    /// <summary>Adds the θ at which the posterior was evaluated last.</summary>
    private void Add(in Lanes weight)
    {
        (mass, massSquares) = (mass + weight, Lanes.Fma(weight, weight, massSquares));
        foreach (Yardstick? yardstick in yardsticks)
        {
            yardstick?.Add(posterior.Surface.Theta, weight);
        }
    }

    /// <summary>One target's estimates and standard deviation, from weighted points.</summary>
    private sealed class Yardstick(PosteriorEstimand target, Estimator estimator)
    {
        private readonly LossAverages averages = new(estimator.Questions.Losses, target.Target.Bounds);
        private readonly Risk?[] risks = Risk.ForEach(estimator.Questions.Losses);
        private Lanes deviations, squares;

        /// <param name="estimates">One for each loss.</param>
        public void Begin(ReadOnlySpan<Lanes> estimates, in Lanes mle)
        {
            for (int loss = 0; loss < risks.Length; loss++)
            {
                risks[loss]?.Begin(estimates[loss], mle);
            }

            averages.Begin(target.Typical);
            (deviations, squares) = (0, 0);
        }

        public void Add(Lanes[] theta, in Lanes weight)
        {
            Lanes value = target.Kernel.At(theta), deviation = Lanes.Select(weight > 0, value - target.Typical, 0);
            averages.Add(new(in value), new(in weight));
            foreach (Risk? risk in risks)
            {
                risk?.Add(new(in value), new(in weight));
            }

            deviations = Lanes.Fma(weight, deviation, deviations);
            squares = Lanes.Fma(weight * deviation, deviation, squares);
        }

        public Mask Confirms(in Lanes estimate, int loss, in Lanes mass)
        {
            Lanes exact = risks[loss] is { } risk ? estimate + risk.Miss(Mask.Every) : averages.Estimate(loss);
            Lanes shift = deviations / mass;
            Lanes spread = Lanes.Sqrt(Lanes.Max((squares / mass) - (shift * shift), 0));
            return Lanes.Abs(estimate - exact) <= (Tolerance * spread) + (Rounding * Lanes.Abs(exact));
        }
    }
}
