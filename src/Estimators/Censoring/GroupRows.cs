using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>Writes down one group's sample, while a test is run unit by unit in one lane after another.</summary>
internal class GroupRows
{
    private readonly RowWriter left = new(), interval = new();

    public RowWriter Exact { get; } = new();

    public RowWriter Right { get; } = new();

    /// <summary>The units that have left the test and are in no row yet.</summary>
    public int Leaving { get; set; }

    /// <summary>The failures that were counted but not timed, and are in no row yet.</summary>
    public int Untimed { get; set; }

    public void Begin(SampleLanes sample, int units, int mostGaps)
    {
        Exact.Begin(sample.Exact, units);
        Right.Begin(sample.Right, units);
        left.Begin(sample.Left, 1);
        interval.Begin(sample.Interval, mostGaps);
    }

    public void Withdraw(int lane, double time)
    {
        Right.Add(lane, time, Leaving);
        Leaving = 0;
    }

    /// <summary>The untimed failures lie after one time, and up to another.</summary>
    public void CloseGap(int lane, double after, double upTo)
    {
        if (double.IsNegativeInfinity(after))
        {
            left.Add(lane, upTo, Untimed);
        }
        else
        {
            interval.Add(lane, after, Untimed, upTo);
        }

        Untimed = 0;
    }

    public void End()
    {
        foreach (RowWriter rows in (ReadOnlySpan<RowWriter>)[Exact, Right, left, interval])
        {
            rows.End();
        }
    }
}
