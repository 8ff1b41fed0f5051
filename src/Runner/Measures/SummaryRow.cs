namespace SimFarm.SimRunner.Measures;

/// <summary>One point estimator or one interval of one target in one cell.</summary>
/// <param name="Design">
/// Family, scheme, plan settings, true values and sweep names; each an int, a double or a string.
/// </param>
/// <param name="Truth">Null for a prediction, whose truth is realised anew in each replication.</param>
/// <param name="Failures">By status name; a status that never occurred is left out.</param>
internal sealed record SummaryRow(
    int Cell,
    IReadOnlyList<KeyValuePair<string, object>> Design,
    string Method,
    string? Prior,
    string Target,
    string? Loss,
    string? Interval,
    double? Truth,
    long Replications,
    long Failed,
    IReadOnlyDictionary<string, long> Failures,
    IReadOnlyDictionary<string, MeasureValue> Measures,
    string? Warning)
{
    /// <summary>How many of the usable estimates lay at the edge of the parameter space.</summary>
    public long Boundary { get; init; }

    /// <summary>Why replications failed, as a <see cref="ReasonList"/>; null if none of them says.</summary>
    public string? FailureReasons { get; init; }

    /// <summary>
    /// Joins this row to its stored replications; null where there are none, as for another program's estimates.
    /// </summary>
    public RowKey? Key { get; init; }

    /// <summary>An interval's nominal coverage, where the study has several.</summary>
    public double? Level { get; init; }

    public RowLabel Label => new(Method, Prior, Target, Loss, Interval);
}

/// <summary>What tells the rows of one cell apart.</summary>
internal readonly record struct RowLabel(string Method, string? Prior, string Target, string? Loss, string? Interval);

/// <summary>Rows with equal keys rest on the same stored estimates.</summary>
/// <param name="Series">Names one estimator applied to one experiment.</param>
/// <param name="Output">Which of the estimator's outputs, from 0.</param>
internal readonly record struct RowKey(long Series, int Output);
