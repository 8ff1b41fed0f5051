using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Methods;

/// <summary>A formula for posterior expectations, whose results are checked but never changed.</summary>
internal abstract class ApproximationSolver : BayesianSolver
{
    private readonly ApproximationCheck check;

    protected ApproximationSolver(Estimator estimator, SampleShape shape)
        : base(estimator, shape) => check = new(estimator, Posterior, Targets);

    protected sealed override void Estimate(Batch batch, Answers answers)
    {
        Approximate(batch, answers);
        check.Run(batch, answers);
    }

    protected abstract void Approximate(Batch batch, Answers answers);
}
