namespace SimFarm.Estimators.Samples;

/// <summary>One law's sample in each lane, as a table for each kind of term. Reused from draw to draw.</summary>
internal sealed class SampleLanes
{
    public SampleLanes() => Tables = [Exact, Left, Right, Interval];

    /// <summary>A table outside the shape has no rows. One inside it may have none either.</summary>
    public SampleShape Shape { get; set; }

    /// <summary>
    /// Whether the rows are the ordered lifetimes of independent, equal units, as spacings and ranks assume. Records
    /// and ranked sets are not.
    /// </summary>
    public bool AreOrderStatistics { get => field && (Shape & SampleShape.Unordered) == 0; set; } = true;

    /// <summary>
    /// Whether no unit's range can hold a timed failure, as it does after a withdrawal, so that each has a known rank.
    /// A plan says the same of all its samples.
    /// </summary>
    public bool HasKnownRanks { get; set; }

    /// <summary>
    /// The survivors withdrawn at each failure, where given data say so. Among tied failures, the rows cannot.
    /// </summary>
    public IReadOnlyList<int>? Removals { get; set; }

    public SampleTable Exact { get; } = new(SampleShape.Exact);

    public SampleTable Left { get; } = new(SampleShape.Left);

    public SampleTable Right { get; } = new(SampleShape.Right);

    public SampleTable Interval { get; } = new(SampleShape.Interval);

    public SampleTable[] Tables { get; }

    /// <summary>Empties every table, for a sample of this shape.</summary>
    public void Reset(SampleShape shape)
    {
        Shape = shape;
        foreach (SampleTable table in Tables)
        {
            table.Resize(0);
            table.IsWeighted = true;
        }
    }

    public SampleTable this[SampleShape kind] => kind switch
    {
        SampleShape.Exact => Exact,
        SampleShape.Left => Left,
        SampleShape.Right => Right,
        _ => Interval,
    };
}
