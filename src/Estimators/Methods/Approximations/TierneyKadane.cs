using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Tierney and Kadane (1986): the expectation of a positive function as a ratio of two Laplace approximations, in the
/// family's own parameters. The mean of a target of either sign is the slope of ln E[exp(k·g)] at 0 (Tierney,
/// Kass and Kadane, 1989).
/// </summary>
internal sealed class TierneyKadane : Method
{
    public override string Name => "tierney-kadane";

    public override IReadOnlyList<string> Aliases => ["tk"];

    public override string Label => "Tierney-Kadane";

    public override string Phrase => "the Tierney-Kadane approximation";

    public override string Citation => "Tierney and Kadane, 1986";

    public override string Description => "posterior expectations as ratios of Laplace approximations";

    public override bool IsBayesian => true;

    public override bool NeedsSmoothTargets => true;

    public override IReadOnlyList<MethodOption> Options => [LikelihoodOption.Option];

    public override ISolver CreateSolver(Estimator estimator, SampleShape shape, Workspace workspace) =>
        new Solver(estimator, shape);

    public override double Evaluations(Estimator estimator) =>
        300 + (20 * estimator.Outputs.Count) + ApproximationCheck.Evaluations(estimator);

    private sealed class Solver : ApproximationSolver
    {
        // In units of the target's posterior standard deviation. The slope's error is of the order of its square.
        private const double SmallTilt = 1e-3;

        private readonly PosteriorSurface surface;
        private readonly Summit summit;
        private readonly Curvature curvature;
        private readonly LaneMatrix covariance;
        private readonly Lanes[] mode, gradient, start;
        private readonly TiltedSurface?[] tilted;
        private Lanes logNormaliser, order;
        private Verdict atMode;
        private bool tiltsLog;

        public Solver(Estimator estimator, SampleShape shape)
            : base(estimator, shape)
        {
            int dimension = Posterior.Dimension;
            surface = new(estimator.CreateLikelihood(shape), estimator.Prior!, withJacobian: false);
            (summit, curvature, covariance) =
                (new(estimator.Model, Posterior.Frame, surface.Space), new(dimension), new(dimension));
            (mode, gradient, start) = (new Lanes[dimension], new Lanes[dimension], new Lanes[dimension]);
            tilted = [.. Kernels.Select(
                kernel => kernel is null ? null : new TiltedSurface(surface, surface.DataPart, kernel, Tilt))];
        }

        protected override void Fit(Batch batch)
        {
            surface.Load(batch.Samples);
            atMode = Status.Ok;
            logNormaliser = LogIntegral(surface, Posterior.Mode.Point, Posterior.Verdict.IsUsable, ref atMode);
            summit.Top.Point.CopyTo(mode, 0);
            curvature.Invert(covariance);
        }

        protected override Verdict TurnTo(EstimandKernel target) => atMode;

        protected override Lanes Apply(int target, Loss loss, ref Verdict verdict)
        {
            tiltsLog = loss.Summary == Summary.PowerMean
                || (loss.Summary == Summary.Mean && Targets[target].Target.Bounds.IsPositive);
            return loss.Summary == Summary.Deviation
                ? Spread(Kernels[target]!)
                : Mean(target, loss.Summary == Summary.Mean ? tiltsLog ? 1 : 0 : loss.Order, ref verdict);
        }

        /// <summary>
        /// The slope of ln E[exp(k·h(g))] at 0 is linear in h, with these coefficients, for a function h of any sign.
        /// </summary>
        protected override (Lanes Value, Lanes Increment, Lanes Variance) Expand(int target, ref Verdict verdict)
        {
            tiltsLog = false;
            Lanes mean = Mean(target, 0, ref verdict), spread = Spread(Kernels[target]!);
            Lanes value = Kernels[target]!.At(surface.Theta);
            return (value, mean - value, spread * spread);
        }

        private Lanes Mean(int target, in Lanes k, ref Verdict verdict)
        {
            // A tilt too small to show above rounding is taken as the line through two that do.
            Lanes small = SmallTilt / Spread(Kernels[target]!);
            Mask isSmall = Lanes.Abs(k) < small & Lanes.IsFinite(small);
            Lanes mean = TiltedMean(target, Lanes.Select(isSmall, small, k), Mask.Every, ref verdict);
            if (isSmall.Any)
            {
                Lanes opposite = TiltedMean(target, -small, isSmall, ref verdict);
                mean = Lanes.Select(isSmall, opposite + ((mean - opposite) * 0.5 * (1 + (k / small))), mean);
            }

            return tiltsLog ? Elementary.Exp(mean) : mean;
        }

        /// <summary>ln E[exp(k·t)] / k, where t is the target or its logarithm.</summary>
        private Lanes TiltedMean(int target, in Lanes k, in Mask wanted, ref Verdict verdict)
        {
            order = k;
            return (LogIntegral(tilted[target]!, mode, wanted & verdict.IsUsable, ref verdict) - logNormaliser) / k;
        }

        private Lanes Spread(EstimandKernel kernel)
        {
            surface.Space.ToTheta(mode, surface.Theta);
            Lanes value = kernel.At(surface.Theta);
            for (int i = 0; i < mode.Length; i++)
            {
                surface.Space.Coordinates[i].Value(mode[i], out Lanes slope);
                gradient[i] = kernel.Derivative(i) * slope;
            }

            return Lanes.Sqrt(covariance.Quadratic(gradient)) / (tiltsLog ? value : 1);
        }

        private Lanes Tilt(in Lanes target, out Lanes slope, out Lanes bend)
        {
            slope = tiltsLog ? order / target : order;
            bend = tiltsLog ? -slope / target : 0;
            return order * (tiltsLog ? Elementary.Log(target) : target);
        }

        /// <summary>Laplace's approximation to the integral over θ, which needs a maximum inside the space.</summary>
        private Lanes LogIntegral(ISurface integrand, Lanes[] near, in Mask wanted, ref Verdict verdict)
        {
            Posterior.Frame.FromSpace(near, start);
            summit.Run(integrand, start, wanted, Patience.Full);
            verdict = verdict.Unless(wanted & !summit.Verdict.IsPlain, Status.NotApplicable);
            integrand.Expand(summit.Top, wanted);
            curvature.Factor(summit.Top.Hessian);
            Lanes value = summit.Top.Value - (0.5 * curvature.LogDeterminant());
            foreach (Lanes slope in surface.DataPart.Slopes)
            {
                value += Elementary.Log(slope);
            }

            return value;
        }
    }
}
