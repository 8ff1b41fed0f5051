namespace SimFarm.Estimators.Censoring;

/// <summary>What a plan saw of one unit of complete data.</summary>
/// <param name="Index">Its place among its group's lifetimes.</param>
internal sealed record CutUnit(int Index, Observation Seen)
{
    public Observation Window { get; init; } = Censoring.Window.None;

    /// <summary>In its ranked set.</summary>
    public int? Rank { get; init; }

    /// <summary>Whether it failed without its cause being found.</summary>
    public bool IsMasked { get; init; }
}

/// <summary>What a plan saw of one group.</summary>
/// <param name="Units">In the order in which they were seen.</param>
internal sealed record CutGroup(IReadOnlyList<CutUnit> Units)
{
    /// <summary>
    /// At each failure of a progressive test of this group alone, in the plan's own units. Survivors of a later stop
    /// are not among them.
    /// </summary>
    public IReadOnlyList<int>? Removals { get; init; }
}
