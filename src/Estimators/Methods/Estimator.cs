using System.Globalization;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>What a file asks of all its methods. Each answers the part that it can.</summary>
internal sealed record Questions(
    IReadOnlyList<Target> Targets,
    IReadOnlyList<Loss> Losses,
    IReadOnlyList<IntervalKind> Intervals,
    params IReadOnlyList<double> Levels)
{
    /// <summary>What decides the targets' true values beyond their keys and the experiment. Mostly nothing.</summary>
    public string TruthKey { get; init; } = "";
}

/// <summary>One point estimate or one interval of one target. Only a Bayesian point estimate has a loss.</summary>
internal sealed record Output(Target Target, Loss? Loss, IntervalKind? Interval)
{
    /// <summary>The nominal coverage of an interval. It enters the estimator's key, and not this one.</summary>
    public double? Level { get; init; }

    public string Key => $"{Target.Key} {Loss?.Key}{Interval?.Name}";
}

/// <summary>A method with its options, prior and questions, for one family. Immutable, so threads share it.</summary>
internal sealed class Estimator
{
    public Estimator(Model model, MethodChoice method, Prior? prior, Questions questions)
    {
        (Model, Method, Prior, Questions) = (model, method, prior, questions);
        Intervals = [.. questions.Intervals.Where(method.Method.Intervals.Contains)
            .SelectMany(kind => questions.Levels.Select(_ => kind))];
        IReadOnlyList<Loss?> losses = method.Method.IsBayesian ? [.. questions.Losses] : [null];
        Outputs = [.. questions.Targets.SelectMany(target => losses
            .Select(loss => new Output(target, loss, null))
            .Concat(Intervals.Select((kind, index) => new Output(target, null, kind) { Level = LevelOf(index) })))];
        OutputsPerTarget = losses.Count + Intervals.Count;
        Key = KeyAt(questions.Levels);
    }

    public Model Model { get; }

    public MethodChoice Method { get; }

    public Prior? Prior { get; }

    public Questions Questions { get; }

    /// <summary>Those of the questions that the method has, each once for every level.</summary>
    public IReadOnlyList<IntervalKind> Intervals { get; }

    /// <summary>For each target its point estimates, then its intervals.</summary>
    public IReadOnlyList<Output> Outputs { get; }

    public int OutputsPerTarget { get; }

    /// <summary>With an output's own key, all that decides that output's numbers for a given sample.</summary>
    public string Key { get; }

    public ISolver CreateSolver(SampleShape shape, Workspace workspace) => Model.IsDiscrete
        ? new DiscreteSolver(this, shape, workspace)
        : Method.Method.CreateSolver(this, shape, workspace);

    /// <summary>The key that it would have if it were asked for these levels.</summary>
    public string KeyAt(params IEnumerable<double> levels) => $"{Model.Key} {Method.Key} [{Prior?.Key}] "
        + string.Join(' ', levels.Select(level => level.ToString("R", CultureInfo.InvariantCulture)));

    /// <param name="interval">An index into <see cref="Intervals"/>.</param>
    public double LevelOf(int interval) => Questions.Levels[interval % Questions.Levels.Count];

    public int PointOutput(int target, int loss = 0) => (target * OutputsPerTarget) + loss;

    public int IntervalOutput(int target, int interval) =>
        ((target + 1) * OutputsPerTarget) - Intervals.Count + interval;
}
