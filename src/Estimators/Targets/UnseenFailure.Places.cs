using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Targets;

// Finds each kind of prediction in the rows.
internal readonly partial record struct UnseenFailure
{
    private static UnseenFailure Nowhere => new(Mask.None, double.NegativeInfinity, double.PositiveInfinity, 1, 1);

    public static UnseenFailure Locate(Prediction prediction, Data data) => prediction.Kind switch
    {
        Unseen.Future =>
            new(Mask.Every, double.NegativeInfinity, double.PositiveInfinity, prediction.Rank, prediction.Units),
        var kind => (kind, data.Laws[prediction.Group.FirstLaw]) switch
        {
            (Unseen.Survivor, var rows) when !rows.Shape.HasFlag(SampleShape.RankedSets) => Survivor(rows.Right),
            (Unseen.Record, var rows) when (rows.Shape & SampleShape.Records) != 0 =>
                Record(prediction.Rank, data.Laws[prediction.Group.Laws]),
            (Unseen.Censored, { AreOrderStatistics: true }) =>
                Censored(prediction.Rank, data.Laws[prediction.Group.Laws]),
            (Unseen.Withdrawn, { AreOrderStatistics: true }) => Withdrawn(prediction, data.Laws[prediction.Group.Laws]),
            _ => Nowhere,
        },
    };

    private static UnseenFailure Survivor(SampleTable right)
    {
        Lanes stop = double.NegativeInfinity;
        for (int row = 0; row < right.Rows; row++)
        {
            stop = Lanes.Select(right.Weight[row] > 0, Lanes.Max(stop, right.Time[row]), stop);
        }

        return new(Lanes.IsFinite(stop), stop, double.PositiveInfinity, 1, 1);
    }

    private static UnseenFailure Record(int rank, ReadOnlySpan<SampleLanes> rows)
    {
        SampleShape kind = rows[0].Shape & SampleShape.Records;
        double sign = kind == SampleShape.UpperRecords ? 1 : -1;
        Lanes seen = 0, farthest = double.NegativeInfinity;
        foreach (SampleLanes law in rows)
        {
            for (int row = 0; row < law.Exact.Rows; row++)
            {
                seen += law.Exact.Weight[row];
                farthest = Lanes.Select(
                    law.Exact.Holds(row), Lanes.Max(farthest, sign * law.Exact.Time[row]), farthest);
            }
        }

        return (sign > 0 ? Nowhere with { From = farthest } : Nowhere with { To = -farthest }) with
        {
            Exists = seen < rank,
            Rank = Lanes.Max(rank - seen, 1),
            Records = kind,
        };
    }

    /// <summary>
    /// The rows cannot tell apart the withdrawals at tied failures, so there the data must list them.
    /// </summary>
    private static UnseenFailure Withdrawn(Prediction prediction, ReadOnlySpan<SampleLanes> rows)
    {
        (Lanes time, Lanes tied) = Failure(prediction.Stage, rows);
        SampleTable right = rows[0].Right;
        Lanes count = 0;
        for (int row = 0; row < right.Rows; row++)
        {
            count += Lanes.Select(Lanes.Equal(right.Time[row], time) & Lanes.Equal(tied, 1), right.Weight[row], 0);
        }

        count = rows[0].Removals?.ElementAtOrDefault(prediction.Stage - 1) ?? count;
        Mask exists = count >= prediction.Rank;
        return new(
            exists,
            Lanes.Select(exists, time, double.NegativeInfinity),
            double.PositiveInfinity,
            Lanes.Select(exists, prediction.Rank, 1),
            Lanes.Select(exists, count, 1));
    }

    /// <summary>
    /// The timed failure of a rank, whatever its cause, and how many share its time. ∞ if there is none.
    /// </summary>
    private static (Lanes Time, Lanes Tied) Failure(int rank, ReadOnlySpan<SampleLanes> rows)
    {
        (Lanes Time, Lanes Tied) found = (double.PositiveInfinity, 0);
        Span<int> next = stackalloc int[rows.Length];
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            // Each law's failures ascend, so this merges them.
            next.Clear();
            (double time, double tied, double passed) = (double.NegativeInfinity, 0, 0);
            while (Earliest(rows, next, lane) is ( >= 0 and var law, var at) && (passed < rank || at == time))
            {
                double weight = rows[law].Exact.Weights[rows[law].Exact.IndexOf(next[law]++, lane)];
                (time, tied, passed) = (at, at == time ? tied + weight : weight, passed + weight);
            }

            if (passed >= rank)
            {
                (Lanes.Doubles(ref found.Time)[lane], Lanes.Doubles(ref found.Tied)[lane]) = (time, tied);
            }
        }

        return found;
    }

    /// <summary>The law whose next row has the earliest time, or −1 if all have ended.</summary>
    private static (int Law, double Time) Earliest(ReadOnlySpan<SampleLanes> rows, ReadOnlySpan<int> next, int lane)
    {
        (int Law, double Time) earliest = (-1, double.PositiveInfinity);
        for (int law = 0; law < rows.Length; law++)
        {
            SampleTable exact = rows[law].Exact;
            int at = exact.IndexOf(next[law], lane);
            if (next[law] < exact.Rows && exact.Weights[at] > 0 && exact.Times[at] < earliest.Time)
            {
                earliest = (law, exact.Times[at]);
            }
        }

        return earliest;
    }

    /// <summary>
    /// A rank has a place only if no other range overlaps its own, since only then is the order of the units known.
    /// </summary>
    /// <param name="rows">Of one group: those of no known cause, then the failures by each cause.</param>
    private static UnseenFailure Censored(int rank, ReadOnlySpan<SampleLanes> rows)
    {
        UnseenFailure found = Nowhere;
        SampleTable[] tables =
            [rows[0].Left, rows[0].Interval, rows[0].Right, .. rows.ToArray().Select(law => law.Exact)];
        foreach (SampleTable table in tables[..^rows.Length])
        {
            for (int row = 0; row < table.Rows; row++)
            {
                (Lanes from, Lanes to) = Range(table, row);
                Lanes before = 0, overlapping = 0, count = table.Weight[row];
                foreach (SampleTable other in tables)
                {
                    for (int otherRow = 0; otherRow < other.Rows && (count > 0).Any; otherRow++)
                    {
                        (Lanes start, Lanes end) = Range(other, otherRow);
                        before += Lanes.Select(end <= from, other.Weight[otherRow], 0);
                        overlapping += Lanes.Select(end > from & start < to, other.Weight[otherRow], 0);
                    }
                }

                Mask here = before < rank & rank <= before + count & Lanes.Equal(overlapping, count);
                found = new(
                    found.Exists | here,
                    Lanes.Select(here, from, found.From),
                    Lanes.Select(here, to, found.To),
                    Lanes.Select(here, rank - before, found.Rank),
                    Lanes.Select(here, count, found.Count));
            }
        }

        return found;
    }

    private static (Lanes From, Lanes To) Range(SampleTable table, int row) => table.Kind switch
    {
        SampleShape.Exact => (table.Time[row], table.Time[row]),
        SampleShape.Left => (double.NegativeInfinity, table.Time[row]),
        SampleShape.Right => (table.Time[row], double.PositiveInfinity),
        _ => (table.Time[row], table.Upper[row]),
    };
}
