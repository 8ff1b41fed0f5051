using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Samples;

/// <summary>
/// The rows of one kind, for one sample per lane. Each row's term counts with its weight, which may be negative. A lane's
/// rows sit at positions that do not depend on its neighbours, and exact times ascend. Other rows need not.
/// </summary>
internal sealed class SampleTable(SampleShape kind)
{
    /// <summary>The weight of a row that a lane does not have. Such a row may hold any time.</summary>
    public const double Padding = 0;

    public SampleShape Kind => kind;

    public int Rows { get; private set; }

    /// <summary>The exact time, the end of a left- or right-censored range, or the lower end of an interval.</summary>
    public LaneBuffer Time { get; } = new(1);

    /// <summary>The upper end of an interval. The other kinds do not use it.</summary>
    public LaneBuffer Upper { get; } = new(1);

    public LaneBuffer Weight { get; } = new(1);

    /// <summary>False only if every weight is 1. It is fixed for a plan, so that it tells nothing about other lanes.</summary>
    public bool IsWeighted { get; set; } = true;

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
        while (Rows > 0 && !Holds(Rows - 1).Any)
        {
            Rows--;
        }
    }

    /// <summary>The lanes in which a row is not padding.</summary>
    public Mask Holds(int row) => IsPresent(Weight[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask IsPresent(in Lanes weight) => !Lanes.Equal(weight, Padding);
}
