using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Lindley (1980): E[g] ≈ g + Σ (g_ij/2 + g_i·ρ_j)·Σ_ij + ½ Σ ℓ_ijk·Σ_ij·Σ_kl·g_l at the MLE, in the family's own
/// parameters, with Σ the inverse observed information and ρ the log prior.
/// </summary>
internal sealed class LindleyApproximation : Method
{
    public override string Name => "lindley";

    public override string Label => "Lindley";

    public override string Phrase => "Lindley's approximation";

    public override string Citation => "Lindley, 1980";

    public override string Description => "Lindley's expansion of posterior expectations around the MLE";

    public override string Objective => "the likelihood";

    public override bool IsBayesian => true;

    public override bool NeedsSmoothTargets => true;

    public override IReadOnlyList<MethodOption> Options => [LikelihoodOption.Option];

    public override ISolver CreateSolver(Estimator estimator, SampleShape shape, Workspace workspace) =>
        new Solver(estimator, shape);

    public override double Evaluations(Estimator estimator) => 300 + ApproximationCheck.Evaluations(estimator);

    private sealed class Solver(Estimator estimator, SampleShape shape) : ApproximationSolver(estimator, shape)
    {
        private readonly ObjectiveFit fit = new(estimator.CreateLikelihood(shape), estimator.Method.Search);
        private readonly Lanes[] shift = new Lanes[estimator.Model.Parameters.Count];
        private readonly Kernel priorSlopes = new(estimator.Model.Variables
            .Select(estimator.Prior!.LogDensity(estimator.Model.Variables).Derivative));
        private readonly Mask[] isLeftOut = new Mask[estimator.Model.Parameters.Count];
        private int[]? tiedSets;
        private TermSlopes? terms;
        private Mask isInsidePrior;

        // Of the target at hand.
        private Lanes value, increment, variance;

        private SampleShape Shape { get; } = shape;

        protected override void Fit(Batch batch)
        {
            fit.Run(batch.Samples, thorough: batch.OneSample is not null);
            FindLeftOut();
            isInsidePrior = IsInsidePrior();
            FindShift();
        }

        protected override Verdict TurnTo(EstimandKernel target)
        {
            value = fit.Estimate(target, out Lanes error, out _);
            (increment, variance) = (0, error * error);
            for (int i = 0; i < shift.Length; i++)
            {
                increment += target.Derivative(i) * shift[i];
                for (int j = 0; j < shift.Length; j++)
                {
                    increment += TimesCovariance(0.5 * target.Derivative(i, j), i, j);
                }
            }

            return Verdict.Select(IsUntouched(target), Status.Ok, fit.Verdict.IfInterior)
                .Unless(!isInsidePrior, Status.NotApplicable);
        }

        protected override (Lanes Value, Lanes Increment, Lanes Variance) Expand(int target, ref Verdict verdict) =>
            (value, increment, variance);

        /// <summary>
        /// The formula applied to exp(k·g) or g^k, divided by that function's value so that it cannot overflow.
        /// </summary>
        protected override Lanes Apply(int target, Loss loss, ref Verdict verdict)
        {
            double k = loss.Order;
            Lanes estimate = loss.Summary switch
            {
                Summary.Deviation => Lanes.Sqrt(variance),
                Summary.ExponentialMean => value + (Elementary.Log1P(k * (increment + (0.5 * k * variance))) / k),
                Summary.PowerMean when k == 0 =>
                    value * Elementary.Exp((increment - (0.5 * variance / value)) / value),
                Summary.PowerMean => value * Elementary.Exp(
                    Elementary.Log1P(k * (increment + (0.5 * (k - 1) * variance / value)) / value) / k),
                _ => value + increment,
            };

            // The formula may give a negative mean of a positive function, which then has no logarithm.
            verdict = verdict.Unless(Lanes.IsNaN(estimate), Status.OutOfRange);
            return estimate;
        }

        /// <summary>
        /// A part without failures gives no maximum to expand around, for its parameters or for any that are tied to
        /// them. The others have a posterior of their own, and the formula holds for that.
        /// </summary>
        private void FindLeftOut()
        {
            Array.Clear(isLeftOut);
            for (int i = 0; i < isLeftOut.Length && fit.IsPartial.Any; i++)
            {
                tiedSets ??= TiedParameters.Sets(Estimator.Model, Estimator.Prior!, Shape);
                for (int j = 0; j < isLeftOut.Length; j++)
                {
                    isLeftOut[i] |= tiedSets[i] == tiedSets[j] ? fit.IsLoose(j) : Mask.None;
                }
            }
        }

        /// <summary>Where a part has no failure, but the target just evaluated does not feel it.</summary>
        private Mask IsUntouched(EstimandKernel target)
        {
            Mask untouched = fit.IsPartial;
            for (int i = 0; i < isLeftOut.Length; i++)
            {
                untouched &= !isLeftOut[i] | Lanes.Equal(target.Derivative(i), 0);
            }

            return untouched;
        }

        private Mask IsInsidePrior()
        {
            Mask inside = Mask.Every;
            foreach ((int i, Bounds range) in Estimator.Prior!.Ranges.Index())
            {
                inside &= isLeftOut[i] | (fit.Theta[i] > range.Lower & fit.Theta[i] < range.Upper);
            }

            return inside;
        }

        /// <summary>
        /// The approximate posterior mean of θ less the MLE, which every target's gradient multiplies.
        /// </summary>
        private void FindShift()
        {
            var likelihood = (Likelihood)fit.Surface.Objective;
            likelihood.ExpandThrice(fit.Theta, fit.Verdict.IsUsable | fit.IsPartial);
            priorSlopes.Set(fit.Theta);
            priorSlopes.Run();
            Lanes[]? termSlopes = Estimator.Prior!.Terms is [] ? null : TermSlopesAtMaximum();
            Array.Clear(shift);
            for (int k = 0; k < shift.Length; k++)
            {
                Lanes pull = termSlopes is null ? priorSlopes[k] : priorSlopes[k] + termSlopes[k];
                for (int i = 0; i < shift.Length; i++)
                {
                    for (int j = 0; j < shift.Length; j++)
                    {
                        pull += TimesCovariance(0.5 * likelihood.Derivative(i, j, k), i, j);
                    }
                }

                for (int l = 0; l < shift.Length; l++)
                {
                    shift[l] += TimesCovariance(pull, k, l);
                }
            }
        }

        /// <summary>In θ, of the prior's terms that have no expression.</summary>
        private Lanes[] TermSlopesAtMaximum()
        {
            ParameterSpace space = fit.Surface.Space;
            var jet = new Jet(space.Dimension);
            for (int i = 0; i < space.Dimension; i++)
            {
                (jet.Point[i], jet.Hessian[i, i]) = (fit.Point[i], -1 / fit.Covariance(i, i));
            }

            (terms ??= new(Estimator.Prior!, space)).AddTo(jet, Mask.Every);
            return [.. jet.Gradient.Select((slope, i) =>
            {
                space.Coordinates[i].Value(jet.Point[i], out Lanes stretch);
                return slope / stretch;
            })];
        }

        private Lanes TimesCovariance(in Lanes factor, int i, int j) =>
            Lanes.Select(isLeftOut[i] | isLeftOut[j], 0, factor * fit.Covariance(i, j));
    }
}
