using SimFarm.Estimators.Outcomes;

namespace SimFarm.Estimators;

/// <summary>A user's estimator in any language. <see cref="UserMethod"/> does the rest.</summary>
internal interface IUserCode
{
    string Name { get; }

    string Description { get; }

    /// <summary>
    /// Changes whenever the code does, so that results of an edited estimator never mix with old ones.
    /// </summary>
    string Version { get; }

    /// <summary>False if it sees the times of one sample and its family, and nothing else.</summary>
    bool TakesModels { get; }

    bool GivesLimits { get; }

    /// <summary>Null for code that is part of the program.</summary>
    ScriptSource? Script => null;

    /// <summary>Gives one reply for each sample of a block. Several threads call it at once.</summary>
    IReadOnlyList<Reply> Estimate(IReadOnlyList<ModelSample> block, ModelView model, CancellationToken cancel);
}

/// <summary>A file of R or Python, as it was when the command began.</summary>
internal sealed record ScriptSource(string Path, string Text)
{
    public string Name => System.IO.Path.GetFileName(Path);
}

/// <summary>The answer for one sample. Only the status ok comes with estimates.</summary>
internal sealed record Reply(Status Status, Estimates? Estimates = null)
{
    /// <summary>Why it failed or, with the status ok, why values are missing.</summary>
    public string? Message { get; init; }

    public static Reply None { get; } = new(Status.NotApplicable);
}
