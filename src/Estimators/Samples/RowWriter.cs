using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Samples;

/// <summary>
/// Fills a table lane by lane, each from the top, so that the likelihood meets little padding. It may write over the
/// rows that it is given, since it never gets ahead of them.
/// </summary>
internal sealed unsafe class RowWriter
{
    private readonly int[] counts = new int[Lanes.Count];
    private SampleTable table = null!;
    private double* times, uppers, weights;
    private int capacity;

    public void Begin(SampleTable into, int mostRows)
    {
        into.Resize(mostRows);
        (table, capacity) = (into, mostRows);
        times = (double*)into.Time.Pointer;
        uppers = into.Kind == SampleShape.Interval ? (double*)into.Upper.Pointer : null;
        weights = (double*)into.Weight.Pointer;
        Array.Clear(counts);
    }

    /// <summary>Leaves out a row of weight 0.</summary>
    public void Add(int lane, double time, double weight, double upper = 0)
    {
        if (weight != SampleTable.Padding)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(counts[lane], capacity);
            int at = (counts[lane]++ * Lanes.Count) + lane;
            times[at] = time;
            weights[at] = weight;
            if (uppers is not null)
            {
                uppers[at] = upper;
            }
        }
    }

    public void End()
    {
        Lanes filled = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Lanes.Doubles(ref filled)[lane] = counts[lane];
        }

        table.Resize(counts.Max());
        table.IsWeighted = true;
        for (int row = counts.Min(); row < table.Rows; row++)
        {
            // An ordinary time keeps the functions on their quick paths.
            table.Time[row] = Lanes.Select(filled > row, table.Time[row], 1);
            table.Weight[row] = Lanes.Select(filled > row, table.Weight[row], SampleTable.Padding);
        }
    }
}
