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

    /// <summary>Gives one reply for each sample of a block. Several threads call it at once.</summary>
    IReadOnlyList<Reply> Estimate(IReadOnlyList<ModelSample> block, ModelView model);
}

/// <summary>The answer for one sample. Only the status ok comes with estimates.</summary>
internal sealed record Reply(Status Status, Estimates? Estimates = null)
{
    /// <summary>Set if the code itself was at fault, and not the sample.</summary>
    public string? Message { get; init; }

    public static Reply None { get; } = new(Status.NotApplicable);
}
