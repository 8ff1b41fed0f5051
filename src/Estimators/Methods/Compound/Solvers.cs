using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Methods;

/// <summary>A method's own solver, inside those that its prior and its losses call for.</summary>
internal static class Solvers
{
    public static ISolver Create(Estimator estimator, SampleShape shape, Workspace workspace)
    {
        return !estimator.Method.Method.IsBayesian ? Plain(estimator)
            : estimator.Prior!.Expectation is not null
                ? new ExpectedBayes(estimator, one => Create(one, shape, workspace))
            : CompoundLosses.AreIn(estimator) ? new CompoundLosses(estimator, shape, workspace, Plain)
            : Plain(estimator);

        ISolver Plain(Estimator one) => one.CreateSolver(shape, workspace);
    }
}
