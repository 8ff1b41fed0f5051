using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>Moves a single sample into lanes, and out of them.</summary>
internal static class SampleConversion
{
    /// <summary>Puts the same sample into every lane.</summary>
    public static void Broadcast(this SampleLanes lanes, Sample sample)
    {
        lanes.BroadcastRows(
            sample.Windows is []
                ? sample.Observations
                : [.. sample.Observations, .. sample.Windows.Select(Window.Negated)]);
        lanes.Shape |= sample.Origin;
        lanes.Removals = sample.Removals;
    }

    /// <summary>The same for observations whose exact times ascend.</summary>
    public static void BroadcastRows(this SampleLanes lanes, IReadOnlyList<Observation> observations)
    {
        lanes.Shape = SampleShape.None;
        foreach (SampleTable table in lanes.Tables)
        {
            Fill(table, observations);
            lanes.Shape |= table.Rows > 0 ? table.Kind : SampleShape.None;
        }

        lanes.Shape |= lanes.Exact.IsWeighted ? SampleShape.Counted : SampleShape.None;
        double[] times = lanes.Exact.Shared!.Time;
        lanes.HasKnownRanks = observations.All(seen => seen.IsExact || !HoldsAny(seen, times));
    }

    public static Sample Lane(this SampleLanes lanes, int lane)
    {
        Observation[] rows =
            [.. lanes.Tables.SelectMany(table => Enumerable.Range(0, table.Rows).Select(row => table.Read(row, lane)))];
        return new(rows.Where(row => row.Count > 0))
        {
            Windows = [.. rows.Where(row => row.Count < 0).Select(Window.Negated)],
            Origin = lanes.Shape & SampleShape.Unordered,
        };
    }

    private static bool HoldsAny(Observation range, double[] ascending)
    {
        int found = Array.BinarySearch(ascending, range.Lower), next = found < 0 ? ~found : found + 1;
        return next < ascending.Length && ascending[next] < range.Upper;
    }

    private static void Fill(SampleTable table, IReadOnlyList<Observation> observations)
    {
        int count = observations.Count(observation => observation.Kind == table.Kind);
        var rows = new SharedRows(
            new double[count], new double[table.Kind == SampleShape.Interval ? count : 0], new double[count]);
        for (int i = 0, row = 0; row < count; i++)
        {
            Observation next = observations[i];
            if (next.Kind == table.Kind)
            {
                if (table.Kind == SampleShape.Interval)
                {
                    rows.Upper[row] = next.Upper;
                }

                rows.Time[row] = table.Kind == SampleShape.Left ? next.Upper : next.Lower;
                rows.Weight[row++] = next.Count;
            }
        }

        table.Share(rows);
    }

    public static Observation Read(this SampleTable table, int row, int lane)
    {
        (double time, int count) = (table.Time[row][lane], (int)table.Weight[row][lane]);
        return table.Kind switch
        {
            SampleShape.Exact => Observation.At(time, count),
            SampleShape.Left => Observation.Before(time, count),
            SampleShape.Right => Observation.After(time, count),
            _ => new Observation(time, table.Upper[row][lane], count),
        };
    }
}
