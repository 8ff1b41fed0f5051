namespace SimFarm.Estimators.Censoring;

/// <summary>One sample per lane, in the four tables that the likelihood sums over. Reused from draw to draw.</summary>
internal sealed class SampleLanes
{
    /// <summary>A table outside the shape has no rows. One inside it may have none either.</summary>
    public SampleShape Shape { get; set; }

    public SampleTable Exact { get; } = new(SampleShape.Exact);

    public SampleTable Left { get; } = new(SampleShape.Left);

    public SampleTable Right { get; } = new(SampleShape.Right);

    public SampleTable Interval { get; } = new(SampleShape.Interval);

    private SampleTable[] Tables => [Exact, Left, Right, Interval];

    /// <summary>Puts the same sample into every lane.</summary>
    public void Broadcast(Sample sample)
    {
        Shape = SampleShape.None;
        foreach (SampleTable table in Tables)
        {
            table.Broadcast([.. sample.Observations.Where(observation => observation.Kind == table.Kind)]);
            Shape |= table.Rows > 0 ? table.Kind : SampleShape.None;
        }

        Shape |= Exact.IsPadded ? SampleShape.Counted : SampleShape.None;
    }

    public Sample Lane(int lane) =>
        new(Tables.SelectMany(table => Enumerable.Range(0, table.Rows).Select(row => table.Read(row, lane))));
}
