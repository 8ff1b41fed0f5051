using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// The rows of one kind, for one sample per lane. A row of weight zero is padding and may hold any time. A lane's weighted
/// rows sit at positions that do not depend on its neighbours, and exact times ascend. Other rows need not.
/// </summary>
internal sealed class SampleTable(SampleShape kind)
{
    public SampleShape Kind => kind;

    public int Rows { get; private set; }

    /// <summary>The exact time, the end of a left- or right-censored range, or the lower end of an interval.</summary>
    public LaneBuffer Time { get; } = new(1);

    /// <summary>The upper end of an interval. The other kinds do not use it.</summary>
    public LaneBuffer Upper { get; } = new(1);

    public LaneBuffer Weight { get; } = new(1);

    /// <summary>False only if every weight is 1. It is fixed for a plan, so that it tells nothing about other lanes.</summary>
    public bool IsPadded { get; set; } = true;

    /// <summary>Shrinking keeps the contents; growing may lose them.</summary>
    public void Resize(int rows)
    {
        Time.Reserve(rows);
        Weight.Reserve(rows);
        Upper.Reserve(kind == SampleShape.Interval ? rows : 1);
        Rows = rows;
    }

    /// <summary>Drops the last rows while they are padding in every lane.</summary>
    public void Trim()
    {
        while (Rows > 0 && !(Weight[Rows - 1] > 0).Any)
        {
            Rows--;
        }
    }

    public void Broadcast(IReadOnlyList<Observation> observations)
    {
        Resize(observations.Count);
        IsPadded = observations.Any(observation => observation.Count != 1);
        for (int row = 0; row < Rows; row++)
        {
            (double lower, double upper, int count) = observations[row];
            Time[row] = kind == SampleShape.Left ? upper : lower;
            Weight[row] = count;
            if (kind == SampleShape.Interval)
            {
                Upper[row] = upper;
            }
        }
    }

    public Observation Read(int row, int lane)
    {
        (double time, int count) = (Time[row][lane], (int)Weight[row][lane]);
        return kind switch
        {
            SampleShape.Exact => Observation.At(time, count),
            SampleShape.Left => Observation.Before(time, count),
            SampleShape.Right => Observation.After(time, count),
            _ => new Observation(time, Upper[row][lane], count),
        };
    }
}
