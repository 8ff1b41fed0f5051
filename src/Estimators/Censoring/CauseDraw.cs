using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// Gives a group's failures their causes. Given its time, a failure has each cause with that cause's share of the
/// hazard, whatever else the plan saw, so this serves every scheme.
/// </summary>
internal sealed class CauseDraw(Group group)
{
    private readonly LawEvaluator[] causes = [.. group.Causes.Select(cause => new LawEvaluator(cause))];
    private readonly LawEvaluator unit = new(group.Unit);
    private readonly Lanes[] shares = new Lanes[group.Causes.Count];
    private readonly RowWriter[] writers =
        [.. Enumerable.Range(0, group.Causes.Count + 1).Select(_ => new RowWriter())];
    private readonly LaneBuffer uniforms = new(1);

    /// <summary>Says what a group's rows are, once the failures stand under their causes.</summary>
    public static void Mark(ReadOnlySpan<SampleLanes> rows, bool isMasked)
    {
        rows[0].Shape |= isMasked ? SampleShape.Masked : SampleShape.None;
        foreach (SampleLanes cause in rows[1..])
        {
            cause.Shape |= SampleShape.Exact;
            cause.AreOrderStatistics = false;
        }
    }

    /// <summary>
    /// Moves the failures from the first of the group's samples to the others, except for the masked ones.
    /// </summary>
    public void Assign(ReadOnlySpan<Lanes> theta, Plan plan, RandomLanes random, ReadOnlySpan<SampleLanes> rows)
    {
        SampleTable failures = rows[0].Exact;
        (int count, double masked) = (failures.Rows, plan.Masked);
        uniforms.Reserve(plan.MostFailures);
        random.Uniforms(uniforms.Span[..plan.MostFailures]);
        for (int law = 0; law < writers.Length; law++)
        {
            writers[law].Begin(rows[law].Exact, count);
        }

        foreach (LawEvaluator cause in causes)
        {
            cause.Set(theta);
        }

        for (int row = 0; row < count; row++)
        {
            Lanes time = failures.Time[row], weight = failures.Weight[row], law = LawAt(time, uniforms[row], masked);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                writers[(int)law[lane]].Add(lane, time[lane], weight[lane]);
            }
        }

        foreach (RowWriter writer in writers)
        {
            writer.End();
        }

        foreach (SampleLanes cause in rows[1..])
        {
            cause.Left.Resize(0);
            cause.Interval.Resize(0);
        }

        if (rows[0].Shape.HasFlag(SampleShape.Inspected))
        {
            unit.Set(theta);
            AssignInspected(SampleShape.Left, plan, random, rows);
            AssignInspected(SampleShape.Interval, plan, random, rows);
        }

        Mark(rows, masked > 0);
    }

    /// <summary>
    /// Each failure that an inspection counted gets a time within its range, and the cause of that time.
    /// </summary>
    private void AssignInspected(SampleShape kind, Plan plan, RandomLanes random, ReadOnlySpan<SampleLanes> rows)
    {
        SampleTable counted = rows[0][kind];
        foreach (SampleLanes cause in rows[1..])
        {
            cause[kind].Clear(counted.Rows);
            counted.Time.Span[..counted.Rows].CopyTo(cause[kind].Time.Span);
            counted.Upper.Span[..(kind == SampleShape.Interval ? counted.Rows : 0)].CopyTo(cause[kind].Upper.Span);
        }

        uniforms.Reserve(2 * plan.Units);
        for (int row = 0; row < counted.Rows; row++)
        {
            random.Uniforms(uniforms.Span[..(2 * plan.Units)]);
            Lanes count = counted.Weight[row], atTime = unit.CumulativeHazardAt(counted.Time[row]);
            (Lanes start, Lanes end) =
                kind == SampleShape.Left ? (0, atTime) : (atTime, unit.CumulativeHazardAt(counted.Upper[row]));
            counted.Weight[row] = 0;
            for (int failure = 0; (count > failure).Any; failure++)
            {
                Lanes time = unit.TimeAt(Window.HazardWithin(start, end, uniforms[2 * failure]));
                Lanes law = LawAt(time, uniforms[(2 * failure) + 1], plan.Masked);
                for (int j = 0; j < rows.Length; j++)
                {
                    rows[j][kind].Weight[row] += Lanes.Select(count > failure & Lanes.Equal(law, j), 1, 0);
                }
            }
        }
    }

    // One number settles both: its lowest part masks the failure, and the rest is shared among the causes.
    private Lanes LawAt(in Lanes time, in Lanes uniform, double masked) =>
        Lanes.Select(uniform < masked, 0, 1 + CauseAt(time, (uniform - masked) / (1 - masked)));

    private Lanes CauseAt(in Lanes time, in Lanes uniform)
    {
        Lanes largest = double.NegativeInfinity, total = 0, chosen = 0;
        for (int j = 0; j < causes.Length; j++)
        {
            Lanes logRate = causes[j].LogDensityAt(time, out Lanes hazard) + hazard;
            shares[j] =
                Lanes.Select(Lanes.IsNaN(logRate), double.NegativeInfinity, Lanes.Min(logRate, double.MaxValue));
            largest = Lanes.Max(largest, shares[j]);
        }

        for (int j = 0; j < causes.Length; j++)
        {
            shares[j] = total += Elementary.Exp(shares[j] - largest);
        }

        for (int j = 0; j + 1 < causes.Length; j++)
        {
            chosen += Lanes.Select(uniform * total >= shares[j], 1, 0);
        }

        return chosen;
    }
}
