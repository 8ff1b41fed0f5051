using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>A formula for posterior expectations, whose results are checked but never changed.</summary>
internal abstract class ApproximationSolver : BayesianSolver
{
    private readonly ApproximationCheck check;
    private readonly Risk?[] risks;

    protected ApproximationSolver(Estimator estimator, SampleShape shape)
        : base(estimator, shape)
    {
        check = new(estimator, Posterior, Targets);
        risks = Risk.ForEach(Losses, isExpanded: true);
        Kernels = EstimandKernel.ForEach(estimator.Questions.Targets, order: 2);
    }

    /// <summary>Null for a target that has no derivatives.</summary>
    protected EstimandKernel?[] Kernels { get; }

    protected sealed override void Estimate(Batch batch, Answers answers)
    {
        Fit(batch);
        for (int target = 0; target < Kernels.Length; target++)
        {
            Verdict ofTarget = Kernels[target] is { } kernel ? TurnTo(kernel) : Status.NotApplicable;
            for (int loss = 0; loss < Losses.Count; loss++)
            {
                Bounds bounds = Losses[loss].RangeFor(Targets[target].Target.Bounds);
                Verdict verdict = IsSmooth(Losses[loss]) ? ofTarget : Status.NotApplicable;
                Lanes estimate = !verdict.IsUsable.Any ? double.NaN
                    : risks[loss] is { } risk
                        ? risk.MinimiseExpansion(
                            Expand(target, ref verdict), bounds, batch.MleOf(Targets[target].Target), ref verdict)
                    : Apply(target, Losses[loss], ref verdict);
                verdict = verdict.Unless(estimate < bounds.Lower | estimate > bounds.Upper, Status.OutOfRange);
                answers.Set(Estimator.PointOutput(target, loss), estimate, verdict);
            }
        }

        check.Run(batch, answers);
    }

    /// <summary>Finds the point to expand around.</summary>
    protected abstract void Fit(Batch batch);

    /// <summary>Comes before a target's losses, and tells where the formula holds for that target.</summary>
    protected abstract Verdict TurnTo(EstimandKernel target);

    /// <summary>The estimate under a loss that is not typed.</summary>
    protected abstract Lanes Apply(int target, Loss loss, ref Verdict verdict);

    /// <summary>What a typed loss needs: see <see cref="Risk.MinimiseExpansion"/>.</summary>
    protected abstract (Lanes Value, Lanes Increment, Lanes Variance) Expand(int target, ref Verdict verdict);

    /// <summary>Whether an expansion of smooth expectations can give the estimate.</summary>
    private static bool IsSmooth(Loss loss) => loss is not ({ Summary: Summary.Median } or { Formula.HasKinks: true });
}
