using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// Runs a <see cref="LifeTest"/> on units of several laws. The lifetimes are drawn in all lanes at once, each group's
/// in order. Who fails next and who is withdrawn is then settled lane by lane. For one thread.
/// </summary>
internal sealed class JointTest
{
    private const int Gone = -1;

    private readonly LaneBuffer lives = new(1), uniforms = new(1), withdrawals = new(1);
    private readonly List<GroupState> groups = [];
    private LifeTest test = null!;
    private int groupCount, setSize, running;

    // The running units in any order, to draw from; and each unit's place among them, and its group.
    private int[] pool = [], places = [], groupOf = [];

    public void Prepare(LifeTest rules, IReadOnlyList<int> sizes, IReadOnlyList<ILifetimes> laws, RandomLanes random)
    {
        (test, groupCount, setSize) = (rules, sizes.Count, rules.GroupSize);
        lives.Reserve(test.Units);
        if (pool.Length < test.Units)
        {
            (pool, places, groupOf) = (new int[test.Units], new int[test.Units], new int[test.Units]);
        }

        for (int group = 0, first = 0; group < groupCount; first += sizes[group++])
        {
            if (groups.Count == group)
            {
                groups.Add(new());
            }

            (groups[group].First, groups[group].Size) = (first, sizes[group]);
            groupOf.AsSpan(first, sizes[group]).Fill(group);
            DrawInOrder(laws[group], random, lives.Span.Slice(first, sizes[group]));
        }

        int withdrawn = test.MostWithdrawn;
        uniforms.Reserve(withdrawn);
        random.Uniforms(uniforms.Span[..withdrawn]);
        test.DrawWithdrawals(random, withdrawals);
    }

    public void Run(IReadOnlyList<SampleLanes> into)
    {
        for (int group = 0; group < groupCount; group++)
        {
            groups[group].Begin(into[group], groups[group].Size, mostGaps: test.Missing.Count);
        }

        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Run(lane);
        }

        for (int group = 0; group < groupCount; group++)
        {
            groups[group].End();
        }
    }

    private void DrawInOrder(ILifetimes law, RandomLanes random, Span<Lanes> times)
    {
        random.Exponentials(times);
        Lanes hazard = 0;
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = hazard = Lanes.Fma(times[i], 1.0 / (setSize * (times.Length - i)), hazard);
        }

        law.TimesAt(times, times);
    }

    private void Run(int lane)
    {
        ReadOnlySpan<double> times = Lanes.Doubles(lives.Span)[lane..], draws = Lanes.Doubles(uniforms.Span)[lane..];
        Restart();
        double lastTimed = double.NegativeInfinity, stop = test.Time;
        for (int failed = 0, missed = 0, drawn = 0; running > 0; failed++)
        {
            int unit = NextToFail(times);
            double time = times[unit * Lanes.Count];
            if (!test.Sees(failed + 1, time))
            {
                break;
            }

            GroupState group = Remove(unit);
            stop = test.StopAfter(failed + 1, time);
            if (missed < test.Missing.Count && test.Missing[missed] == failed + 1)
            {
                (missed, group.Untimed) = (missed + 1, group.Untimed + 1);
                continue;
            }

            group.Exact.Add(lane, time, 1);
            group.Leaving += setSize - 1;
            int leaving = test.WithdrawnAt(failed + 1, time, withdrawals, lane);
            for (int i = 0; i < leaving; i++)
            {
                int place = Math.Min((int)(draws[drawn++ * Lanes.Count] * running), running - 1);
                Remove(pool[place]).Leaving += setSize;
            }

            if (leaving + missed + group.Leaving > 0)
            {
                Record(lane, lastTimed, time);
            }

            lastTimed = time;
        }

        for (int i = 0; i < running; i++)
        {
            groups[groupOf[pool[i]]].Leaving += setSize;
        }

        Record(lane, lastTimed, stop);
    }

    private void Restart()
    {
        for (running = 0; running < test.Units; running++)
        {
            pool[running] = places[running] = running;
        }

        for (int group = 0; group < groupCount; group++)
        {
            groups[group].Next = groups[group].First;
        }
    }

    private int NextToFail(ReadOnlySpan<double> times)
    {
        int earliest = Gone;
        for (int index = 0; index < groupCount; index++)
        {
            GroupState group = groups[index];
            int end = group.First + group.Size;
            while (group.Next < end && places[group.Next] == Gone)
            {
                group.Next++;
            }

            if (group.Next < end
                && (earliest == Gone || times[group.Next * Lanes.Count] < times[earliest * Lanes.Count]))
            {
                earliest = group.Next;
            }
        }

        return earliest;
    }

    private GroupState Remove(int unit)
    {
        int last = pool[--running];
        pool[places[last] = places[unit]] = last;
        places[unit] = Gone;
        return groups[groupOf[unit]];
    }

    /// <summary>
    /// Writes down the units that failed untimed since the last timed failure, and those that leave now.
    /// </summary>
    private void Record(int lane, double since, double now)
    {
        for (int group = 0; group < groupCount; group++)
        {
            groups[group].CloseGap(lane, since, now);
            groups[group].Withdraw(lane, now);
        }
    }

    private sealed class GroupState : GroupRows
    {
        public int First { get; set; }

        public int Size { get; set; }

        /// <summary>No unit of the group before this one is still running.</summary>
        public int Next { get; set; }
    }
}
