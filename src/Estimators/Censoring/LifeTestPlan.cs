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
    private readonly bool isTimed;
    private readonly int[] timedRanks;
    private readonly double[] meanWaits;
    private readonly Gap[] leadingGap;
    private readonly Gap[] innerGaps;
    private readonly (int Rank, int Count)[] withdrawals;

    public LifeTestPlan(string schemeName, IReadOnlyList<PlanSetting> settings, LifeTest test)
        : base(schemeName, settings)
    {
        this.test = test;
        timedRanks = [.. Enumerable.Range(1, test.Most)];
        timedRanks = test.Missing.Count == 0 ? timedRanks : [.. timedRanks.Except(test.Missing)];
        withdrawals = [.. test.Withdrawals.Take(test.Most - 1).Select((count, i) => (i + 1, count))
            .Where(w => w.count > 0)];
        isTimed = double.IsFinite(test.Time) && (test.Least < test.Most || withdrawals.Length > 0);

        meanWaits = new double[test.Most];
        for (int i = 0, running = test.Units; i < test.Most; running -= 1 + WithdrawnAt(i++))
        {
            meanWaits[i] = 1.0 / running;
        }

        Gap[] gaps = [.. GapsBetween([0, .. timedRanks, test.Most + 1])];
        leadingGap = [.. gaps.Where(gap => gap.RankBefore == 0)];
        innerGaps = gaps[leadingGap.Length..];
        Shape = SampleShape.Exact
            | (leadingGap.Length > 0 ? SampleShape.Left : SampleShape.None)
            | (innerGaps.Length > 0 ? SampleShape.Interval : SampleShape.None)
            | (test.Least < test.Units ? SampleShape.Right : SampleShape.None);
    }

    public LifeTest Test => test;

    public override double Horizon => test.Least == 0 ? test.Time : double.PositiveInfinity;

    // Of a group only the first failure is seen, so the others are not known to outlast it.
    public override bool AllowsTies => SchemeName != "progressive-first-failure";

    public override int Units => test.Units;

    public override int MostFailures => timedRanks.Length;

    public override SampleShape Shape { get; }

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
        into.Exact.Resize(test.Most);
        Span<Lanes> hazards = into.Exact.Time.Span[..test.Most];
        random.Exponentials(hazards);

        Lanes inTime = test.Most;
        if (isTimed)
        {
            inTime = AccumulateAgainstClock(hazards, law);
        }
        else
        {
            Accumulate(hazards);
        }

        Lanes failures = Lanes.Max(inTime, test.Least);
        RecordFailures(law, failures, into.Exact);
        RecordGaps(leadingGap, failures, into.Exact, into.Left);
        RecordGaps(innerGaps, failures, into.Exact, into.Interval);
        RecordSurvivors(inTime, failures, into.Exact, into.Right);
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

    private int WithdrawnAt(int index) => index < test.Withdrawals.Count ? test.Withdrawals[index] : 0;

    private void Accumulate(Span<Lanes> waits)
    {
        Lanes hazard = 0;
        for (int i = 0; i < waits.Length; i++)
        {
            waits[i] = hazard = Lanes.Fma(waits[i], meanWaits[i], hazard);
        }
    }

    /// <summary>Returns how many failures come by the test's time.</summary>
    private Lanes AccumulateAgainstClock(Span<Lanes> waits, ILifetimes law)
    {
        Lanes limit = test.Time;
        law.CumulativeHazardsAt(new ReadOnlySpan<Lanes>(in limit), new Span<Lanes>(ref limit));
        Lanes hazard = 0, inTime = 0, running = test.Units;
        for (int i = 0; i < waits.Length; i++)
        {
            waits[i] = hazard += waits[i] / running;
            Mask early = hazard <= limit;
            if (i >= test.Least && !early.Any)
            {
                break;
            }

            inTime += Lanes.Select(early, 1, 0);
            running -= Lanes.Select(early, 1 + WithdrawnAt(i), 1);
        }

        return inTime;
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
        exact.IsWeighted = test.Least < test.Most;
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

    private void RecordSurvivors(in Lanes inTime, in Lanes failures, SampleTable exact, SampleTable right)
    {
        right.Resize(withdrawals.Length + 1);
        right.IsWeighted = true;
        Lanes survivors = test.Units - failures;
        for (int row = 0; row < withdrawals.Length; row++)
        {
            (int rank, int count) = withdrawals[row];
            right.Time[row] = TimeOrClock(exact, rank - 1);
            right.Weight[row] = Lanes.Select(inTime >= rank, count, 0);
            survivors -= right.Weight[row];
        }

        Lanes stop = TimeOrClock(exact, timedRanks.Length - 1);
        if (test.Least < test.Most)
        {
            stop = Lanes.Select(failures >= test.Most, stop, test.Time);
            int leastRow = Array.BinarySearch(timedRanks, test.Least);
            stop = leastRow < 0 ? stop : Lanes.Select(inTime < test.Least, exact.Time[leastRow], stop);
        }

        right.Time[withdrawals.Length] = stop;
        right.Weight[withdrawals.Length] = survivors;
        right.Trim();
    }

    /// <summary>The time of an exact row, or the test's time in the lanes that stopped before that failure.</summary>
    private Lanes TimeOrClock(SampleTable exact, int row) =>
        row >= 0 && row < exact.Rows ? Lanes.Select(exact.Weight[row] > 0, exact.Time[row], test.Time) : test.Time;

    /// <summary>
    /// A run of missing ranks, between the timed rank before it (0 if none) and the exact row after it.
    /// </summary>
    private readonly record struct Gap(int RankBefore, int Size, int RowAfter);
}
