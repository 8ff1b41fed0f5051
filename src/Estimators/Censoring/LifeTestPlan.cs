using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// Draws a <see cref="LifeTest"/> without sorting. On the cumulative-hazard scale the wait for the next failure is
/// exponential with the number of running units as its rate (Rényi, 1953), so only the recorded failures are turned
/// into times.
/// </summary>
internal sealed class LifeTestPlan : Plan
{
    private readonly LifeTest test;
    private readonly int most;
    private readonly int[] timedRanks;
    private readonly Gap[] leadingGap;
    private readonly Gap[] innerGaps;

    // The failures at which units may leave before the test stops, with those that are to be withdrawn there.
    private readonly (int Rank, int Count)[] withdrawals;

    // Null if the lanes may differ in how many units run, or in how many failures they see.
    private readonly double[]? meanWaits;

    public LifeTestPlan(string schemeName, IReadOnlyList<PlanSetting> settings, LifeTest test)
        : base(schemeName, settings)
    {
        (this.test, most) = (test, test.Most);
        timedRanks = [.. Enumerable.Range(1, most)];
        timedRanks = test.Missing.Count == 0 ? timedRanks : [.. timedRanks.Except(test.Missing)];
        int lastToLeave = test.GroupSize > 1 && RunsOn ? most
            : test.GroupSize > 1 || test.IsProgressive ? test.Planned - 1
            : 0;
        withdrawals = [.. Enumerable.Range(1, lastToLeave).Select(rank => (rank, count: ListedAt(rank)))
            .Where(at => at.count > 0 || test.GroupSize > 1 || test.RandomWithdrawals is not null)];
        if (test.Least == most && test.RandomWithdrawals is null
            && (double.IsInfinity(test.WithdrawsUntil) || test.MostWithdrawn == 0))
        {
            meanWaits = new double[most];
            for (int i = 0, running = test.Units; i < most; running -= 1 + ListedAt(++i))
            {
                meanWaits[i] = 1.0 / (running * test.GroupSize);
            }
        }

        Gap[] gaps = [.. GapsBetween([0, .. timedRanks, most + 1])];
        leadingGap = [.. gaps.Where(gap => gap.RankBefore == 0)];
        innerGaps = gaps[leadingGap.Length..];
        Shape = SampleShape.Exact
            | (leadingGap.Length > 0 ? SampleShape.Left : SampleShape.None)
            | (innerGaps.Length > 0 ? SampleShape.Interval : SampleShape.None)
            | (test.Least < Units ? SampleShape.Right : SampleShape.None);
    }

    public LifeTest Test => test;

    public override double Horizon => test.Least == 0 ? test.Time : double.PositiveInfinity;

    // Of a group only the first failure is seen, so the others are not known to outlast it.
    public override bool AllowsTies => test.GroupSize == 1;

    public override int Units => test.Units * test.GroupSize;

    public override int MostFailures => timedRanks.Length;

    public override SampleShape Shape { get; }

    private bool RunsOn => most > test.Planned;

    // After a withdrawal, the next failure among all the units may be one that has left the test.
    public override bool AlwaysTimes(int rank) =>
        rank <= test.Least && (withdrawals.Length == 0 || rank <= withdrawals[0].Rank)
        && Array.BinarySearch(timedRanks, rank) >= 0;

    public override void Draw(ILifetimes law, RandomLanes random, SampleLanes into)
    {
        into.Shape = Shape;
        if (law.IsDiscrete)
        {
            DiscreteTest.Draw(test, [test.Units], [law], random, [into]);
            return;
        }

        into.HasKnownRanks = withdrawals.Length == 0;
        into.Exact.Resize(most);
        into.Right.Resize(withdrawals.Length + 1);
        Span<Lanes> hazards = into.Exact.Time.Span[..most], leaving = into.Right.Weight.Span[..withdrawals.Length];
        random.Exponentials(hazards);
        for (int row = 0; row < leaving.Length; row++)
        {
            leaving[row] = withdrawals[row].Count;
        }

        test.RandomWithdrawals?.Draw(random, test.Units - test.Planned, leaving[..(test.Planned - 1)]);
        Ending ending = meanWaits is null ? AccumulateByRule(hazards, leaving, law) : Accumulate(hazards, meanWaits);
        RecordFailures(law, ending.Failures, into.Exact);
        RecordGaps(leadingGap, ending.Failures, into.Exact, into.Left);
        RecordGaps(innerGaps, ending.Failures, into.Exact, into.Interval);
        RecordSurvivors(ending, into.Exact, into.Right);
    }

    private static IEnumerable<Gap> GapsBetween(int[] ranks)
    {
        for (int row = 0; row + 1 < ranks.Length; row++)
        {
            if (ranks[row + 1] - ranks[row] - 1 is > 0 and int size)
            {
                yield return new Gap(ranks[row], size, row);
            }
        }
    }

    private static Ending Accumulate(Span<Lanes> waits, double[] means)
    {
        Lanes hazard = 0;
        for (int i = 0; i < waits.Length; i++)
        {
            waits[i] = hazard = Lanes.Fma(waits[i], means[i], hazard);
        }

        return new(waits.Length, Mask.None, Mask.None);
    }

    private static Lanes HazardAt(double time, ILifetimes law) =>
        double.IsFinite(time) ? law.CumulativeHazardAt(time) : time;

    /// <summary>The withdrawals that the plan lists for a failure.</summary>
    private int ListedAt(int rank) =>
        rank < test.Planned && rank <= test.Withdrawals.Count ? test.Withdrawals[rank - 1] : 0;

    /// <param name="leaving">Comes with those that are to be withdrawn, and is left with those that were.</param>
    private Ending AccumulateByRule(Span<Lanes> waits, Span<Lanes> leaving, ILifetimes law)
    {
        Lanes latest = HazardAt(test.Time, law), earliest = HazardAt(test.Earliest, law);
        Lanes until = HazardAt(test.WithdrawsUntil, law);
        Lanes hazard = 0, failures = 0, running = test.Units, size = test.GroupSize;
        (Mask isLate, Mask isEarly, int row) = (Mask.None, Mask.None, 0);
        for (int rank = 1; rank <= waits.Length; rank++)
        {
            waits[rank - 1] = hazard += waits[rank - 1] / (Lanes.Greater(running, 1) * size);
            Mask isSeen = rank <= test.Least ? Mask.Every
                : rank <= test.Planned ? hazard <= latest
                : hazard <= earliest & running > 0;
            if (!isSeen.Any)
            {
                break;
            }

            isLate = rank == test.Least ? !(hazard <= latest) : isLate;
            isEarly = rank == test.Planned ? hazard <= earliest : isEarly;
            failures += Lanes.Select(isSeen, 1, 0);
            running -= 1;
            if (row < leaving.Length && withdrawals[row].Rank == rank)
            {
                running -= leaving[row] = Lanes.Select(isSeen & hazard <= until, leaving[row], 0);
                row++;
            }
        }

        leaving[row..].Clear();
        return new(failures, isLate, isEarly);
    }

    private void RecordFailures(ILifetimes law, in Lanes failures, SampleTable exact)
    {
        Span<Lanes> times = exact.Time.Span, weights = exact.Weight.Span;
        int rows = 0;
        for (; rows < timedRanks.Length && timedRanks[rows] <= test.Least; rows++)
        {
            times[rows] = times[timedRanks[rows] - 1];
            weights[rows] = 1;
        }

        for (; rows < timedRanks.Length && (failures >= timedRanks[rows]).Any; rows++)
        {
            times[rows] = times[timedRanks[rows] - 1];
            weights[rows] = Lanes.Select(failures >= timedRanks[rows], 1, 0);
        }

        exact.Resize(rows);
        exact.IsWeighted = test.Least < most;
        law.TimesAt(times[..rows], times[..rows]);
    }

    private void RecordGaps(Gap[] gaps, in Lanes failures, SampleTable exact, SampleTable into)
    {
        into.Resize(gaps.Length);
        into.IsWeighted = true;
        for (int row = 0; row < gaps.Length; row++)
        {
            Gap gap = gaps[row];
            Lanes end = TimeOrClock(exact, gap.RowAfter);
            into.Weight[row] = Lanes.Clamp(failures - gap.RankBefore, 0, gap.Size);
            if (into.Kind == SampleShape.Left)
            {
                into.Time[row] = end;
            }
            else
            {
                into.Time[row] = TimeOrClock(exact, gap.RowAfter - 1);
                into.Upper[row] = end;
            }
        }

        into.Trim();
    }

    private void RecordSurvivors(in Ending ending, SampleTable exact, SampleTable right)
    {
        right.IsWeighted = true;
        Lanes survivors = Units - ending.Failures;
        for (int row = 0; row < withdrawals.Length; row++)
        {
            int rank = withdrawals[row].Rank;
            right.Time[row] = TimeOrClock(exact, rank - 1);
            if (test.GroupSize > 1)
            {
                // The rest of the failed unit's group leaves too.
                right.Weight[row] =
                    Lanes.Select(ending.Failures >= rank, ((right.Weight[row] + 1) * test.GroupSize) - 1, 0);
            }

            survivors -= right.Weight[row];
        }

        Lanes stop = TimeOrClock(exact, RunsOn ? test.Planned - 1 : timedRanks.Length - 1);
        if (test.Least < test.Planned)
        {
            stop = Lanes.Select(ending.Failures >= test.Planned, stop, test.Time);
            int leastRow = Array.BinarySearch(timedRanks, test.Least);
            stop = leastRow < 0 ? stop : Lanes.Select(ending.IsLate, exact.Time[leastRow], stop);
        }

        right.Time[withdrawals.Length] = RunsOn ? Lanes.Select(ending.IsEarly, test.Earliest, stop) : stop;
        right.Weight[withdrawals.Length] = survivors;
        right.Trim();
    }

    /// <summary>The time of an exact row, or the test's time in the lanes that stopped before that failure.</summary>
    private Lanes TimeOrClock(SampleTable exact, int row)
    {
        // Without a time such a row is padding, where an ordinary number keeps the functions on their quick paths.
        double clock = double.IsFinite(test.Time) ? test.Time : 1;
        return row >= 0 && row < exact.Rows ? Lanes.Select(exact.Weight[row] > 0, exact.Time[row], clock) : clock;
    }

    /// <param name="IsLate">The lanes whose least failure came after the test's time.</param>
    /// <param name="IsEarly">The lanes whose planned failure came before the earliest end.</param>
    private readonly record struct Ending(Lanes Failures, Mask IsLate, Mask IsEarly);

    /// <summary>
    /// A run of missing ranks, between the timed rank before it (0 if none) and the exact row after it.
    /// </summary>
    private readonly record struct Gap(int RankBefore, int Size, int RowAfter);
}
