using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Asks a method only what has a meaning where lifetimes are whole numbers, and marks the rest as not applicable.
/// </summary>
internal sealed class DiscreteSolver : ISolver
{
    private readonly (Cause Obstacle, int Output)[] sources;
    private readonly Answers given;

    public DiscreteSolver(Estimator estimator, SampleShape shape, Workspace workspace)
    {
        MethodChoice method = estimator.Method;
        Target[] targets = [.. estimator.Outputs.Where(output => ObstacleTo(method, output) == Cause.None)
            .Select(output => output.Target).Distinct()];
        var asked = new Estimator(
            estimator.Model, estimator.Method, estimator.Prior, estimator.Questions with { Targets = targets });
        Inner = targets.Length > 0 ? method.Method.CreateSolver(asked, shape, workspace) : null;
        List<Output> outputs = [.. asked.Outputs];
        sources = [.. estimator.Outputs.Select(output => (ObstacleTo(method, output), outputs.IndexOf(output)))];
        given = new(outputs.Count);
    }

    /// <summary>The method's own. Null if it can answer nothing.</summary>
    public ISolver? Inner { get; }

    public bool WantsPreview => Inner is { WantsPreview: true };

    public void Preview(ReadOnlySpan<Data> pool) => Inner?.Preview(pool);

    public void Solve(Batch batch, Answers answers)
    {
        Inner?.Solve(batch, given);
        foreach ((int output, (Cause obstacle, int source)) in sources.Index())
        {
            if (obstacle == Cause.None)
            {
                (answers.Values[output], answers.Uppers[output]) = (given.Values[source], given.Uppers[source]);
                (answers.Verdicts[output], answers.Cautions[output]) = (given.Verdicts[source], given.Cautions[source]);
            }
            else
            {
                answers.Fail(output, ((Verdict)Status.Ok).Unless(Mask.Every, Status.NotApplicable, obstacle));
            }
        }
    }

    private static Cause ObstacleTo(MethodChoice method, Output output) =>
        method.NeedsContinuity || output.Target.IsPrediction ? Cause.NeedsContinuity
        : output.Target is Estimand { MovesInSteps: true }
            && (method.Method.NeedsSmoothTargets || output.Interval is { NeedsSmoothTarget: true })
            ? Cause.SteppedTarget
        : Cause.None;
}
