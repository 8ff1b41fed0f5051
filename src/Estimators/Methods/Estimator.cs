using System.Globalization;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>What a file asks of all its methods. Each answers the part that it can.</summary>
internal sealed record Questions(
    IReadOnlyList<Target> Targets, IReadOnlyList<Loss> Losses, IReadOnlyList<IntervalKind> Intervals, double Level)
{
    /// <summary>What decides the targets' true values beyond their keys and the experiment. Mostly nothing.</summary>
    public string TruthKey { get; init; } = "";
}

/// <summary>One point estimate or one interval of one target. Only a Bayesian point estimate has a loss.</summary>
internal sealed record Output(Target Target, Loss? Loss, IntervalKind? Interval)
{
    public string Key => $"{Target.Key} {Loss?.Key}{Interval?.Name}";
}

/// <summary>A method with its options, prior and questions, for one family. Immutable, so threads share it.</summary>
internal sealed class Estimator
{
    public Estimator(Model model, MethodChoice method, Prior? prior, Questions questions)
    {
        (Model, Method, Prior, Questions) = (model, method, prior, questions);
        Intervals = [.. questions.Intervals.Where(method.Method.Intervals.Contains)];
        IReadOnlyList<Loss?> losses = method.Method.IsBayesian ? [.. questions.Losses] : [null];
        Outputs = [.. questions.Targets.SelectMany(target => losses
            .Select(loss => new Output(target, loss, null))
            .Concat(Intervals.Select(interval => new Output(target, null, interval))))];
        OutputsPerTarget = losses.Count + Intervals.Count;
        Key = string.Create(
            CultureInfo.InvariantCulture, $"{model.Key} {method.Key} [{prior?.Key}] {questions.Level:R}");
    }

    public Model Model { get; }

    public MethodChoice Method { get; }

    public Prior? Prior { get; }

    public Questions Questions { get; }

    /// <summary>Those of the questions that the method has.</summary>
    public IReadOnlyList<IntervalKind> Intervals { get; }

    /// <summary>For each target its point estimates, then its intervals.</summary>
    public IReadOnlyList<Output> Outputs { get; }

    public int OutputsPerTarget { get; }

    /// <summary>With an output's own key, all that decides that output's numbers for a given sample.</summary>
    public string Key { get; }

    public ISolver CreateSolver(SampleShape shape, Workspace workspace) => Model.IsDiscrete
        ? new DiscreteSolver(this, shape, workspace)
        : Method.Method.CreateSolver(this, shape, workspace);

    public int PointOutput(int target, int loss = 0) => (target * OutputsPerTarget) + loss;

    public int IntervalOutput(int target, int interval) =>
        ((target + 1) * OutputsPerTarget) - Intervals.Count + interval;
}
