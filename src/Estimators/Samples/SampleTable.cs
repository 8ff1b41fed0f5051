using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Samples;

/// <summary>
/// The rows of one kind, for one sample per lane. Each row's term counts with its weight, which may be negative. A
/// lane's rows sit at positions that do not depend on its neighbours. Only order statistics are sure to ascend.
/// </summary>
internal sealed class SampleTable(SampleShape kind)
{
    /// <summary>The weight of a row that a lane does not have. Such a row may hold any time.</summary>
    public const double Padding = 0;

    private readonly LaneBuffer time = new(1), upper = new(1), weight = new(1), logTime = new(1);
    private readonly List<LaneBuffer> filled = [], covariates = [];

    public SampleShape Kind => kind;

    public int Rows { get; private set; }

    /// <summary>The exact time, the end of a left- or right-censored range, or the lower end of an interval.</summary>
    public LaneBuffer Time => Filled(time, Shared?.Time);

    /// <summary>Nearly every formula needs these, so they are taken once for all that read the sample.</summary>
    public LaneBuffer LogTime
    {
        get
        {
            if (!KnowsLogTime)
            {
                logTime.Reserve(Rows);
                Elementary.Log(Time.Span[..Rows], logTime.Span[..Rows]);
                KnowsLogTime = true;
            }

            return logTime;
        }
    }

    public bool KnowsLogTime { get; set; }

    /// <summary>The upper end of an interval. The other kinds do not use it.</summary>
    public LaneBuffer Upper => Filled(upper, Shared?.Upper);

    public LaneBuffer Weight => Filled(weight, Shared?.Weight);

    /// <summary>
    /// Set if every lane has the same rows. A column is then copied to the lanes when it is first asked for, so code
    /// that meets large samples should read it here.
    /// </summary>
    public SharedRows? Shared { get; private set; }

    /// <summary>The columns as they are held, shared or not. <see cref="IndexOf"/> finds a lane's row.</summary>
    public ReadOnlySpan<double> Times => Shared?.Time ?? Lanes.Doubles(time.Span[..Rows]);

    public ReadOnlySpan<double> Uppers => Shared?.Upper ?? Lanes.Doubles(upper.Span);

    public ReadOnlySpan<double> Weights => Shared?.Weight ?? Lanes.Doubles(weight.Span[..Rows]);

    /// <summary>
    /// False only if every weight is 1. It is fixed for a plan, so that it tells nothing about other lanes.
    /// </summary>
    public bool IsWeighted { get; set; } = true;

    /// <summary>Set it before the rows are.</summary>
    public int Covariates
    {
        get => covariates.Count;
        set => covariates.AddRange(Enumerable.Range(0, value - covariates.Count).Select(_ => new LaneBuffer(1)));
    }

    /// <summary>
    /// Whether the covariates are scores, which follow the time, so that neighbouring rows are alike.
    /// </summary>
    public bool HasScores { get; set; }

    /// <summary>A score, or one of the numbers on which each row's own law depends.</summary>
    public LaneBuffer Covariate(int index) => Filled(covariates[index], Shared?.Covariates[index]);

    /// <summary>Shrinking keeps the contents; growing may lose them.</summary>
    public void Resize(int rows)
    {
        (Shared, KnowsLogTime) = (null, false);
        time.Reserve(rows);
        weight.Reserve(rows);
        upper.Reserve(kind == SampleShape.Interval ? rows : 1);
        foreach (LaneBuffer column in covariates)
        {
            column.Reserve(rows);
        }

        Rows = rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(int row, int lane) => Shared is null ? (row * Lanes.Count) + lane : row;

    public void Share(SharedRows rows)
    {
        (Shared, Rows, Covariates) = (rows, rows.Time.Length, rows.Covariates.Length);
        IsWeighted = rows.Weight.AsSpan().ContainsAnyExcept(1);
        KnowsLogTime = false;
        filled.Clear();
    }

    /// <summary>Drops the last rows while they are padding in every lane.</summary>
    public void Trim()
    {
        while (Rows > 0 && !Holds(Rows - 1).Any)
        {
            Rows--;
        }
    }

    public Lanes TotalWeight()
    {
        if (Shared is { } shared)
        {
            return shared.Weight.Sum();
        }

        Lanes total = 0;
        foreach (ref readonly Lanes own in Weight.Span[..Rows])
        {
            total += own;
        }

        return total;
    }

    /// <summary>Up to its last row that is not padding.</summary>
    public int RowsIn(int lane)
    {
        int rows = Rows;
        while (rows > 0 && Weight[rows - 1][lane] == Padding)
        {
            rows--;
        }

        return rows;
    }

    /// <summary>Makes every row padding, at a time whose logarithm is quick to take.</summary>
    public void Clear(int rows)
    {
        Resize(rows);
        Time.Span[..rows].Fill(1);
        Weight.Span[..rows].Fill(Padding);
        Upper.Span[..(kind == SampleShape.Interval ? rows : 0)].Fill(2);
        covariates.ForEach(column => column.Span[..rows].Fill(1));
    }

    /// <summary>Copies every column of one lane from a table of no more rows, and pads the rest.</summary>
    public void CopyLane(int lane, SampleTable from, int fromLane)
    {
        Copy(from.Time, Time);
        Copy(from.Weight, Weight);
        if (kind == SampleShape.Interval)
        {
            Copy(from.Upper, Upper);
        }

        for (int column = 0; column < Covariates; column++)
        {
            Copy(from.Covariate(column), Covariate(column));
        }

        for (int row = from.Rows; row < Rows; row++)
        {
            Lanes.Doubles(ref Weight[row])[lane] = Padding;
        }

        void Copy(LaneBuffer source, LaneBuffer into)
        {
            Span<double> values = Lanes.Doubles(source.Span[..from.Rows]), copies = Lanes.Doubles(into.Span[..Rows]);
            for (int start = 0; start < values.Length; start += Lanes.Count)
            {
                copies[start + lane] = values[start + fromLane];
            }
        }
    }

    /// <summary>The lanes in which a row is not padding.</summary>
    public Mask Holds(int row) => IsPresent(Weight[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask IsPresent(in Lanes weight) => !Lanes.Equal(weight, Padding);

    private LaneBuffer Filled(LaneBuffer column, double[]? values) =>
        values is null || filled.Contains(column) ? column : Fill(column, values);

    private LaneBuffer Fill(LaneBuffer column, double[] values)
    {
        column.Reserve(values.Length);
        for (int row = 0; row < values.Length; row++)
        {
            column[row] = values[row];
        }

        filled.Add(column);
        return column;
    }
}
