using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>The most censoring under which an objective has a definition.</summary>
internal enum Censorship
{
    None,

    /// <summary>Each timed failure has a known rank among all units.</summary>
    KnownRanks,

    /// <summary>That, or survivors leave at any time.</summary>
    Withdrawals,
}

/// <summary>Lists the failures of a sample one to a row, and says where each stands among its units.</summary>
internal sealed class Ranking
{
    /// <summary>Every lane holds every row, so this many take about 25 MB a column.</summary>
    public const int MostFailures = 100_000;

    private readonly LaneBuffer withdrawn = new(1), untimed = new(1);
    private double[] times = [], counts = [];
    private Lanes gone, lastUntimed;

    public Lanes Units { get; private set; }

    /// <summary>The mean of U = F(X) at the present failure: i/(n + 1) if nobody was withdrawn.</summary>
    public Lanes Position { get; private set; }

    /// <summary>Of U.</summary>
    public Lanes Variance { get; private set; }

    /// <param name="keepsTies">See <see cref="List"/>.</param>
    public static Cause ObstacleIn(Data data, Censorship most, bool keepsTies = false)
    {
        const SampleShape ranges = SampleShape.Left | SampleShape.Interval;
        foreach (SampleLanes sample in data.Laws)
        {
            bool isComplete = (sample.Shape & (ranges | SampleShape.Right)) == 0;
            bool isRanked = isComplete || sample.HasKnownRanks;
            Cause cause = !sample.AreOrderStatistics ? Cause.NotOrderStatistics
                : most == Censorship.None && !isComplete ? Cause.Censored
                : (sample.Shape & ranges) != 0 && !(isRanked && sample.Shape.HasFlag(SampleShape.Exact)) ? Cause.Ranges
                : most == Censorship.KnownRanks && !isRanked ? Cause.Withdrawals
                : !keepsTies && sample.Exact.Shared?.Weight.Sum() > MostFailures ? Cause.TooManyFailures
                : Cause.None;
            if (cause != Cause.None)
            {
                return cause;
            }
        }

        return Cause.None;
    }

    /// <summary>Writes the failures alone, ties apart.</summary>
    /// <param name="scores">How many further columns they get.</param>
    /// <param name="keepsTies">Whether tied failures stay in one row instead, with their count as its weight.</param>
    public static SampleTable List(SampleLanes sample, SampleLanes into, int scores, bool keepsTies = false)
    {
        (into.Shape, into.Exact.Covariates, into.Exact.HasScores) = (SampleShape.Exact, scores, true);
        Copy(sample.Exact, into.Exact, keepsTies ? null : sample.Exact.Shared);
        return into.Exact;
    }

    /// <summary>Stands before the first of a sample's listed failures.</summary>
    public void Begin(SampleLanes sample, SampleTable failures)
    {
        Units = 0;
        foreach (SampleTable table in (ReadOnlySpan<SampleTable>)[failures, sample.Left, sample.Right, sample.Interval])
        {
            Units += table.TotalWeight();
        }

        foreach (LaneBuffer column in (ReadOnlySpan<LaneBuffer>)[withdrawn, untimed])
        {
            column.Reserve(failures.Rows);
            column.Span[..failures.Rows].Clear();
        }

        CountBefore(failures, sample.Left, untimed);
        CountBefore(failures, sample.Interval, untimed);
        if (!sample.HasKnownRanks)
        {
            CountBefore(failures, sample.Right, withdrawn);
        }

        (gone, lastUntimed, Position, Variance) = (0, 0, 0, 0);
    }

    /// <summary>From 1, if nobody was withdrawn.</summary>
    public Lanes RankOf(int row) => untimed[row] + (row + 1);

    /// <summary>
    /// Goes on to the next row. With g units running, k failures multiply 1 − U by a Beta(g − k + 1, k) variable.
    /// </summary>
    public void Advance(int row)
    {
        Lanes g = Lanes.Max(Units - gone - withdrawn[row], 1), k = 1 + untimed[row] - lastUntimed;
        Lanes part = 1 / ((g + 1) * (g + 2)), rest = 1 - Position, kept = (g - k + 1) * (g + 2) * part;
        Variance = kept * part * ((Variance * (g - k + 2) * (g + 1)) + (rest * rest * k));
        Position = Lanes.Fma(rest * k, (g + 2) * part, Position);
        (gone, lastUntimed) = (gone + k, untimed[row]);
    }

    /// <param name="shared">
    /// The rows whose ties are to be parted. Of a continuous law, only given data have any.
    /// </param>
    private static void Copy(SampleTable exact, SampleTable into, SharedRows? shared)
    {
        into.IsWeighted = shared is null && exact.IsWeighted;
        if (shared is null)
        {
            into.Resize(exact.Rows);
            exact.Time.Span[..exact.Rows].CopyTo(into.Time.Span);
            exact.Weight.Span[..exact.Rows].CopyTo(into.Weight.Span);
            return;
        }

        into.Clear((int)shared.Weight.Sum());
        into.Weight.Span[..into.Rows].Fill(1);
        for (int row = 0, next = 0; row < exact.Rows; next += (int)shared.Weight[row++])
        {
            into.Time.Span.Slice(next, (int)shared.Weight[row]).Fill(shared.Time[row]);
        }
    }

    /// <summary>
    /// Adds the units that had left before each failure. A survivor outlasts a failure at its own time.
    /// </summary>
    private void CountBefore(SampleTable failures, SampleTable table, LaneBuffer into)
    {
        ReadOnlySpan<double> failureTimes = failures.Times;
        Span<double> totals = Lanes.Doubles(into.Span);
        for (int lane = 0; lane < Lanes.Count && table.Rows > 0; lane++)
        {
            int count = Gather(table, lane), next = 0;
            double total = 0;
            for (int at = lane; at < failureTimes.Length && count > 0; at += Lanes.Count)
            {
                for (; next < count && times[next] < failureTimes[at]; next++)
                {
                    total += counts[next];
                }

                totals[at] += total;
            }
        }
    }

    /// <summary>
    /// Sorts a lane's rows by the time after which their units are gone, and returns how many they are.
    /// </summary>
    private int Gather(SampleTable table, int lane)
    {
        if (times.Length < table.Rows)
        {
            (times, counts) = (new double[table.Rows], new double[table.Rows]);
        }

        ReadOnlySpan<double> ends = table.Kind == SampleShape.Interval ? table.Uppers : table.Times;
        ReadOnlySpan<double> weights = table.Weights;
        (int count, bool isSorted) = (0, true);
        for (int row = 0; row < table.Rows; row++)
        {
            int at = table.IndexOf(row, lane);
            if (weights[at] != SampleTable.Padding)
            {
                times[count] = table.Kind == SampleShape.Right ? ends[at] : Math.BitDecrement(ends[at]);
                counts[count] = weights[at];
                isSorted &= count == 0 || times[count] >= times[count - 1];
                count++;
            }
        }

        if (!isSorted)
        {
            Array.Sort(times, counts, 0, count);
        }

        return count;
    }
}
