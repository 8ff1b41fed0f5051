namespace SimFarm.Estimators.Samples;

/// <summary>Names one table of the data: the rows of one kind under one of the model's laws.</summary>
internal readonly record struct TableId(int Law, SampleShape Kind)
{
    public static TableId None => default;

    /// <summary>Its part in a digest. Each kind is one of the low eight bits.</summary>
    public ulong Code => ((ulong)Law << 8) | (ulong)Kind;
}

/// <summary>
/// What was seen in one experiment per lane: rows of (law, kind of term, time, weight). It knows nothing of how they
/// were drawn.
/// </summary>
internal sealed class Data(params SampleLanes[] laws)
{
    public Data(int laws)
        : this([.. Enumerable.Range(0, laws).Select(_ => new SampleLanes())])
    {
    }

    /// <summary>The rows under each of the model's laws.</summary>
    public ReadOnlySpan<SampleLanes> Laws => laws;

    /// <summary>The kinds of row that any law has.</summary>
    public SampleShape Shape => laws.Aggregate(SampleShape.None, (all, rows) => all | rows.Shape);

    /// <summary>In all tables, padding included.</summary>
    public int Rows => laws.Sum(law => law.Tables.Sum(table => table.Rows));

    /// <summary>Set if every lane holds the same given sample, whose rows lanes and threads may then share.</summary>
    public Scheduler? Scheduler { get; set; }

    /// <summary>Whether every lane holds the same sample, so that work on the first serves them all.</summary>
    public bool IsOneSample => Scheduler is not null;

    public SampleTable this[TableId table] => laws[table.Law][table.Kind];

    /// <summary>Empties the tables, and makes them long enough to take any lane of any of these.</summary>
    /// <param name="rowsFor">The room that a table needs, if not all of its rows.</param>
    public void MakeRoomFor(IReadOnlyList<Data> sources, Func<SampleTable, int>? rowsFor = null)
    {
        for (int law = 0; law < laws.Length; law++)
        {
            SampleLanes first = sources[0].Laws[law];
            (laws[law].Shape, laws[law].AreOrderStatistics) = (first.Shape, first.AreOrderStatistics);
            foreach (SampleTable table in laws[law].Tables)
            {
                var id = new TableId(law, table.Kind);
                (table.Covariates, table.HasScores) = (first[table.Kind].Covariates, first[table.Kind].HasScores);
                table.Clear(sources.Max(source => rowsFor?.Invoke(source[id]) ?? source[id].Rows));
                table.IsWeighted = true;
            }
        }
    }

    /// <summary>Call whenever the times have changed.</summary>
    public void ForgetLogarithms()
    {
        foreach (SampleLanes law in laws)
        {
            foreach (SampleTable table in law.Tables)
            {
                table.KnowsLogTime = false;
            }
        }
    }

    public void CopyLane(int lane, Data from, int fromLane)
    {
        for (int law = 0; law < laws.Length; law++)
        {
            foreach (SampleTable table in laws[law].Tables)
            {
                table.CopyLane(lane, from.Laws[law][table.Kind], fromLane);
            }
        }
    }
}
