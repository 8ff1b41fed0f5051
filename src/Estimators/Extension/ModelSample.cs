using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators;

/// <summary>What one experiment showed, and what the file asks about it.</summary>
public sealed class ModelSample
{
    /// <summary>The rows of all groups and causes, in ascending order.</summary>
    public required IReadOnlyList<SampleRow> Rows { get; init; }

    /// <summary>
    /// Under late entry or truncation, the ranges in which units had to fail to be seen. The likelihood is divided by
    /// the probability of each, so it makes no difference which unit had which.
    /// Records have the record before as theirs.
    /// </summary>
    public IReadOnlyList<SampleRow> Windows { get; init; } = [];

    /// <summary>The plan's numbers, such as n and r, and the swept names. It never holds the true θ.</summary>
    public required IReadOnlyDictionary<string, double> Settings { get; init; }

    /// <summary>As the file spells them.</summary>
    public required IReadOnlyList<string> Targets { get; init; }

    /// <summary>The level that intervals should have, such as 0.95.</summary>
    public required double Level { get; init; }

    /// <summary>
    /// For a script's random numbers. It depends on the cell, the replication and the resample alone.
    /// </summary>
    internal int Seed { get; init; }

    internal bool MayHaveWindows { get; init; }
}

/// <summary>Units that share their group, cause and covariates, and a time or a range of times.</summary>
public sealed class SampleRow
{
    /// <summary>The time or range, and the number of units.</summary>
    public required Observation Observation { get; init; }

    /// <summary>Null if the model has one sample.</summary>
    public string? Group { get; init; }

    /// <summary>Null for survivors, for failures of unknown cause, and in a model without causes.</summary>
    public string? Cause { get; init; }

    /// <summary>The data's columns that the model uses, and the numbers that the row's group holds.</summary>
    public required IReadOnlyDictionary<string, double> Covariates { get; init; }
}
