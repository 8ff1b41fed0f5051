using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// Runs a test on lifetimes that are whole numbers, unit by unit. All the units that fail at one time are seen
/// together, and only then are survivors withdrawn or the test stopped. So a survivor is known to outlast that time,
/// and the likelihood is the product of the rows' probabilities. Were a tie broken at failure r, it would not be.
/// </summary>
internal sealed class DiscreteTest
{
    // Threads share a plan but not its working memory.
    [ThreadStatic]
    private static DiscreteTest? workbench;

    private readonly LaneBuffer lifetimes = new(1), lots = new(1), withdrawals = new(1);
    private readonly List<GroupRows> groups = [];
    private double[] times = [], keys = [];
    private int[] byTime = [], byLot = [], groupOf = [];
    private bool[] hasLeft = [];
    private int groupCount;

    /// <param name="sizes">The units of each group, which all share the test.</param>
    public static void Draw(
        LifeTest test,
        ReadOnlySpan<int> sizes,
        IReadOnlyList<ILifetimes> laws,
        RandomLanes random,
        IReadOnlyList<SampleLanes> into)
    {
        DiscreteTest bench = workbench ??= new();
        bench.Begin(sizes, laws, random, into);
        if (test.IsProgressive)
        {
            random.Exponentials(bench.lots.Span[..test.Units]);
            test.DrawWithdrawals(random, bench.withdrawals);
        }

        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            bench.Run(test, lane);
        }

        bench.End();
    }

    /// <summary>Each unit has a censoring time, and a failure at that very time is seen.</summary>
    public static void Draw(int units, CensoringLaw censor, ILifetimes law, RandomLanes random, SampleLanes into)
    {
        DiscreteTest bench = workbench ??= new();
        bench.Begin([units], [law], random, [into]);
        censor.Draw(random, bench.lots.Span[..units]);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            (int failed, int censored) = (0, 0);
            for (int unit = 0; unit < units; unit++)
            {
                (double life, double limit) = (bench.lifetimes[unit][lane], Math.Floor(bench.lots[unit][lane]));
                if (life > limit)
                {
                    bench.keys[censored++] = limit;
                }
                else
                {
                    bench.times[failed++] = life;
                }
            }

            Count(bench.times.AsSpan(0, failed), lane, bench.groups[0].Exact);
            Count(bench.keys.AsSpan(0, censored), lane, bench.groups[0].Right);
        }

        bench.End();
    }

    private static void Count(Span<double> values, int lane, RowWriter rows)
    {
        values.Sort();
        for (int start = 0, end; start < values.Length; start = end)
        {
            end = EndOfTie(values, start);
            rows.Add(lane, values[start], end - start);
        }
    }

    private static int EndOfTie(ReadOnlySpan<double> sorted, int start)
    {
        int end = start + 1;
        while (end < sorted.Length && sorted[end].Equals(sorted[start]))
        {
            end++;
        }

        return end;
    }

    private static void Order(LaneBuffer values, int lane, Span<double> sorted, Span<int> units)
    {
        ReadOnlySpan<double> all = Lanes.Doubles(values.Span);
        for (int unit = 0; unit < units.Length; unit++)
        {
            (sorted[unit], units[unit]) = (all[(unit * Lanes.Count) + lane], unit);
        }

        sorted[..units.Length].Sort(units);
    }

    /// <summary>Those that are leaving have failed now.</summary>
    private static void Fail(GroupRows rows, int lane, double lastTimed, double now, bool isTimed)
    {
        if (isTimed)
        {
            rows.CloseGap(lane, lastTimed, now - 1);
            rows.Exact.Add(lane, now, rows.Leaving);
        }

        (rows.Untimed, rows.Leaving) = (isTimed ? 0 : rows.Untimed + rows.Leaving, 0);
    }

    private void Begin(
        ReadOnlySpan<int> sizes, IReadOnlyList<ILifetimes> laws, RandomLanes random, IReadOnlyList<SampleLanes> into)
    {
        int units = 0;
        foreach (int size in sizes)
        {
            units += size;
        }

        lifetimes.Reserve(units);
        lots.Reserve(units);
        if (times.Length < units)
        {
            (times, keys, hasLeft) = (new double[units], new double[units], new bool[units]);
            (byTime, byLot, groupOf) = (new int[units], new int[units], new int[units]);
        }

        groupCount = sizes.Length;
        for (int group = 0, first = 0; group < groupCount; first += sizes[group++])
        {
            Span<Lanes> own = lifetimes.Span.Slice(first, sizes[group]);
            random.Exponentials(own);
            laws[group].TimesAt(own, own);
            groupOf.AsSpan(first, own.Length).Fill(group);
            if (group == groups.Count)
            {
                groups.Add(new());
            }

            // The writer pads the lower ends only, and a stale upper end could start a long sum.
            into[group].Interval.Clear(own.Length);
            groups[group].Begin(into[group], own.Length, mostGaps: own.Length);
        }
    }

    private void End()
    {
        for (int group = 0; group < groupCount; group++)
        {
            groups[group].End();
        }
    }

    private void Run(LifeTest test, int lane)
    {
        int units = test.Units, most = test.Most, failures = 0, nextLot = 0, nextMissing = 0;
        Order(lifetimes, lane, times.AsSpan(0, units), byTime.AsSpan(0, units));
        Order(lots, lane, keys, byLot.AsSpan(0, test.IsProgressive ? units : 0));
        hasLeft.AsSpan(0, units).Clear();
        double clock = Math.Floor(test.Time), now = double.NegativeInfinity, lastTimed = now;
        for (int start = 0, end; start < units && failures < most; start = end)
        {
            if (!test.Sees(failures + 1, times[start]))
            {
                break;
            }

            end = EndOfTie(times.AsSpan(0, units), start);
            int earlier = failures, missing = nextMissing;
            foreach (int unit in byTime.AsSpan(start..end))
            {
                failures += Leave(unit);
            }

            while (nextMissing < test.Missing.Count && test.Missing[nextMissing] <= Math.Min(failures, most))
            {
                nextMissing++;
            }

            // A time is recorded if any failure that the plan times falls on it.
            now = times[start];
            bool isTimed = Math.Min(failures, most) - earlier > nextMissing - missing;
            for (int group = 0; group < groupCount; group++)
            {
                Fail(groups[group], lane, lastTimed, now, isTimed);
            }

            lastTimed = isTimed ? now : lastTimed;

            // If the test stops now, all its survivors leave together, in one row.
            bool goesOn = failures < test.Planned || double.IsFinite(test.Earliest);
            for (int rank = earlier + 1; goesOn && rank <= failures; rank++)
            {
                for (int owed = test.WithdrawnAt(rank, now, withdrawals, lane); owed > 0 && nextLot < units; nextLot++)
                {
                    owed -= Leave(byLot[nextLot]);
                }
            }

            Withdraw(lane, now);
        }

        double stop = Math.Floor(test.StopAfter(failures, now));
        for (int unit = 0; unit < units; unit++)
        {
            Leave(unit);
        }

        Withdraw(lane, stop);
        for (int group = 0; group < groupCount; group++)
        {
            // The end of the test must not give away the time of a last failure that nobody timed.
            groups[group].CloseGap(lane, lastTimed, clock);
        }
    }

    /// <returns>1 if the unit was still running, else 0.</returns>
    private int Leave(int unit)
    {
        int running = hasLeft[unit] ? 0 : 1;
        hasLeft[unit] = true;
        groups[groupOf[unit]].Leaving += running;
        return running;
    }

    private void Withdraw(int lane, double time)
    {
        for (int group = 0; group < groupCount; group++)
        {
            groups[group].Withdraw(lane, time);
        }
    }
}
