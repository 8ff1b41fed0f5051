using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Samples;

/// <summary>Where each lane's data lie on the time axis.</summary>
internal sealed class SampleExtent
{
    private Data data = new();

    /// <summary>A time of the data's order of magnitude.</summary>
    public Lanes Typical { get; private set; }

    public Mask HasExactTime { get; private set; }

    public Mask HasFailure { get; private set; }

    public void Measure(Data measured)
    {
        (data, HasExactTime, HasFailure) = (measured, Mask.None, Mask.None);
        Lanes rows = 0, total = 0;
        foreach (SampleLanes sample in data.Laws)
        {
            (Lanes exact, Lanes exactTotal) = Totals(sample.Exact, isUpper: false);
            (Lanes left, Lanes leftTotal) = Totals(sample.Left, isUpper: false);
            (Lanes between, Lanes betweenTotal) = Totals(sample.Interval, isUpper: true);
            (Lanes right, Lanes rightTotal) = Totals(sample.Right, isUpper: false);
            HasExactTime |= exact > 0;
            HasFailure |= exact + left + between > 0;
            total += exactTotal + leftTotal + betweenTotal + rightTotal;
            rows += exact + left + between + right;
        }

        Typical = total / rows;
    }

    /// <summary>The first time by which some unit of a law is known to have failed.</summary>
    public Lanes Earliest(int law)
    {
        SampleLanes sample = data.Laws[law];
        Lanes inRanges = Lanes.Max(
            Largest(sample.Left, isUpper: false, -1), Largest(sample.Interval, isUpper: true, -1));
        return -Lanes.Max(Largest(sample.Exact, isUpper: false, -1), inRanges);
    }

    /// <summary>The last time that some unit of a law is known to have reached.</summary>
    public Lanes Latest(int law)
    {
        SampleLanes sample = data.Laws[law];
        Lanes inRanges = Lanes.Max(
            Largest(sample.Right, isUpper: false, 1), Largest(sample.Interval, isUpper: false, 1));
        return Lanes.Max(Largest(sample.Exact, isUpper: false, 1), inRanges);
    }

    private static (Lanes Rows, Lanes Total) Totals(SampleTable table, bool isUpper)
    {
        if (table.Shared is { } shared)
        {
            return (table.Rows, (isUpper ? shared.Upper : shared.Time).Sum());
        }

        LaneBuffer times = isUpper ? table.Upper : table.Time;
        Lanes rows = 0, total = 0;
        for (int row = 0; row < table.Rows; row++)
        {
            Mask present = table.Holds(row);
            rows += Lanes.Select(present, 1, 0);
            total += Lanes.Select(present, times[row], 0);
        }

        return (rows, total);
    }

    private static Lanes Largest(SampleTable table, bool isUpper, double sign)
    {
        if (table is { Rows: > 0, Shared: { } shared })
        {
            return (isUpper ? shared.Upper : shared.Time).Max(time => sign * time);
        }

        LaneBuffer times = isUpper ? table.Upper : table.Time;
        Lanes largest = double.NegativeInfinity;
        for (int row = 0; row < table.Rows; row++)
        {
            largest = Lanes.Select(table.Holds(row) & sign * times[row] > largest, sign * times[row], largest);
        }

        return largest;
    }
}
