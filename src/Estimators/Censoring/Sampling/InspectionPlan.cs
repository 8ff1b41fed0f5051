using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// Counts the failures at each inspection, and withdraws a share of the survivors there. The units are alike and
/// independent, so to withdraw the first survivors in their order is to withdraw them at random.
/// </summary>
/// <param name="shares">The last is 1.</param>
internal sealed class InspectionPlan(
    string schemeName,
    IReadOnlyList<PlanSetting> settings,
    int units,
    IReadOnlyList<double> times,
    IReadOnlyList<double> shares)
    : Plan(schemeName, settings)
{
    // 0.29 × 100 is 29 to the user, whatever its last bit. Up to the largest n, rounding stays below 1e-10.
    private const double WholeTolerance = 1e-9;

    // Compares as neither failed nor running.
    private const double Gone = double.NaN;

    // Threads share a plan but not its working memory.
    [ThreadStatic]
    private static LaneBuffer? workbench;

    public IReadOnlyList<double> Times => times;

    public override int Units => units;

    public override int MostFailures => 0;

    public override SampleShape Shape =>
        SampleShape.Left | SampleShape.Interval | SampleShape.Right | SampleShape.Inspected;

    public override double Horizon => times[^1];

    public override bool AllowsTies => true;

    public Lanes Withdrawn(int inspection, in Lanes survivors) =>
        Lanes.Floor((shares[inspection] * survivors) + WholeTolerance);

    public override void Draw(ILifetimes law, RandomLanes random, SampleLanes into)
    {
        into.Reset(Shape);
        foreach (SampleTable table in into.Tables.AsSpan(1))
        {
            // With the room taken first, a table keeps its rows as it grows.
            table.Resize(2 * times.Count);
            table.Resize(0);
        }

        // A unit fails when S falls to its level.
        (workbench ??= new(1)).Reserve(units);
        Span<Lanes> levels = workbench.Span[..units];
        random.Uniforms(levels);
        Lanes running = units;
        double previous = double.NegativeInfinity;
        for (int i = 0; i < times.Count; i++)
        {
            double time = law.IsDiscrete ? Math.Floor(times[i]) : times[i];
            Lanes survival = Elementary.Exp(-law.CumulativeHazardAt(time)), survivors = 0;
            foreach (ref readonly Lanes level in levels)
            {
                survivors += Lanes.Select(level < survival, 1, 0);
            }

            Lanes withdrawn = Withdrawn(i, survivors);
            if (time > previous)
            {
                Append(law, into, previous, time, running - survivors);
            }

            if (shares[i] > 0)
            {
                Append(law, into, time, double.PositiveInfinity, withdrawn);
                Withdraw(levels, survival, shares[i] < 1 ? withdrawn : 0);
            }

            (running, previous) = (survivors - withdrawn, time);
            if (shares[i] == 1)
            {
                break;
            }
        }
    }

    private static void Withdraw(Span<Lanes> levels, in Lanes survival, Lanes count)
    {
        for (int unit = 0; unit < levels.Length && (count > 0).Any; unit++)
        {
            Mask leaves = count > 0 & levels[unit] < survival;
            levels[unit] = Lanes.Select(leaves, Gone, levels[unit]);
            count -= Lanes.Select(leaves, 1, 0);
        }
    }

    private static void Append(ILifetimes law, SampleLanes into, double from, double to, in Lanes count)
    {
        (bool hasStart, bool hasEnd) = (from > law.FixedSupport.Lower, to < law.FixedSupport.Upper);
        if (hasStart || hasEnd)
        {
            SampleTable table = !hasStart ? into.Left : hasEnd ? into.Interval : into.Right;
            int row = table.Rows;
            table.Resize(row + 1);
            (table.Time[row], table.Weight[row]) = (hasStart ? from : to, count);
            if (hasStart && hasEnd)
            {
                table.Upper[row] = to;
            }
        }
    }
}
