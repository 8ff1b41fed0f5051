using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>A formula for posterior expectations, whose results are checked but never changed.</summary>
internal abstract class ApproximationSolver : BayesianSolver
{
    private readonly ApproximationCheck check;

    protected ApproximationSolver(Estimator estimator, SampleShape shape)
        : base(estimator, shape)
    {
        check = new(estimator, Posterior, Targets);
        Risks = Risk.ForEach(Losses, isExpanded: true);
    }

    protected Risk?[] Risks { get; }

    /// <summary>Whether an expansion of smooth expectations can give the estimate.</summary>
    protected static bool IsSmooth(Loss loss) =>
        loss is not ({ Summary: Summary.Median } or { Formula.HasKinks: true });

    protected sealed override void Estimate(Batch batch, Answers answers)
    {
        Approximate(batch, answers);
        check.Run(batch, answers);
    }

    protected abstract void Approximate(Batch batch, Answers answers);
}
