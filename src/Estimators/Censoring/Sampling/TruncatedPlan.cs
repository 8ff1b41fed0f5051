using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// Each unit has an age of entry and a later age at which its watch ends. Only a unit that outlasts its entry is seen,
/// so lifetimes are drawn given that, and nothing is rejected. An entry at 0 is no truncation.
/// </summary>
/// <param name="late">How many of the units have an entry. The others are watched from the start.</param>
/// <param name="span">From a unit's entry to the end of its watch.</param>
/// <param name="seesSurvivors">Whether a unit that outlasts its watch is censored there, or is never seen.</param>
internal sealed class TruncatedPlan(
    string schemeName,
    IReadOnlyList<PlanSetting> settings,
    int units,
    int late,
    UnitTime entry,
    UnitTime span,
    bool seesSurvivors)
    : Plan(schemeName, settings)
{
    // Threads share a plan but not its working memory.
    [ThreadStatic]
    private static LaneBuffer? workbench;

    public bool SeesSurvivors => seesSurvivors;

    public override int Units => units;

    public override int MostFailures => units;

    public override SampleShape Shape => SampleShape.Exact | SampleShape.Truncated
        | (seesSurvivors ? SampleShape.Right
            : late == 0 ? SampleShape.Left
            : SampleShape.Left | SampleShape.Right | SampleShape.Interval);

    public override bool EndsWithoutFailures => !span.IsEndless;

    public override bool AllowsTies => true;

    /// <summary>An entry of −∞ is a unit that is watched from the start.</summary>
    public void DrawWatches(RandomLanes random, bool isDiscrete, Span<Lanes> entries, Span<Lanes> ends)
    {
        entry.Draw(random, entries[..late]);
        entries[late..].Clear();
        span.Draw(random, ends);
        for (int unit = 0; unit < units; unit++)
        {
            (Lanes from, Lanes to) = (entries[unit], entries[unit] + ends[unit]);
            (from, ends[unit]) = isDiscrete ? (Lanes.Floor(from), Lanes.Floor(to)) : (from, to);
            entries[unit] = Lanes.Select(Lanes.Equal(from, 0), double.NegativeInfinity, from);
        }
    }

    public override void Draw(ILifetimes law, RandomLanes random, SampleLanes into)
    {
        (workbench ??= new(1)).Reserve(4 * units);
        Span<Lanes> entries = workbench.Span[..units], ends = workbench.Span.Slice(units, units);
        DrawWatches(random, law.IsDiscrete, entries, ends);

        into.Reset(Shape);
        into.Exact.Resize(units);
        Span<Lanes> lives = into.Exact.Time.Span[..units];
        DrawLives(law, random, entries, ends, lives);
        RecordWindows(law, entries, ends, into);
        if (seesSurvivors && !span.IsEndless)
        {
            Censor(ends, into);
        }
        else
        {
            into.Exact.IsWeighted = false;
            into.Exact.Weight.Span[..units].Fill(1);
        }
    }

    private static void HazardsAt(ILifetimes law, ReadOnlySpan<Lanes> times, bool areSame, Span<Lanes> into)
    {
        int count = areSame ? Math.Min(times.Length, 1) : times.Length;
        law.CumulativeHazardsAt(times[..count], into[..count]);
        into[count..times.Length].Fill(into[0]);
    }

    /// <summary>A window that no lifetime can reach gives an infinite one, which fails the replication.</summary>
    private void DrawLives(ILifetimes law, RandomLanes random, Span<Lanes> entries, Span<Lanes> ends, Span<Lanes> lives)
    {
        Span<Lanes> starts = workbench!.Span.Slice(2 * units, units), stops = workbench.Span.Slice(3 * units, units);
        HazardsAt(law, entries[..late], entry.IsFixed, starts);
        if (seesSurvivors)
        {
            random.Exponentials(lives);
            stops.Fill(double.PositiveInfinity);
        }
        else
        {
            random.Uniforms(lives);
            HazardsAt(law, ends, entry.IsFixed && span.IsFixed, stops);
        }

        for (int unit = 0; unit < units; unit++)
        {
            starts[unit] = Lanes.Select(Lanes.IsFinite(entries[unit]), starts[unit], 0);
            lives[unit] = seesSurvivors
                ? starts[unit] + lives[unit]
                : Window.HazardWithin(starts[unit], stops[unit], lives[unit]);
        }

        law.TimesAt(lives, lives);
        for (int unit = 0; unit < units; unit++)
        {
            Mask isPossible = starts[unit] < stops[unit];
            Lanes life = Lanes.Clamp(lives[unit], entries[unit], seesSurvivors ? double.PositiveInfinity : ends[unit]);
            lives[unit] = Lanes.Select(isPossible, life, double.PositiveInfinity);
            ends[unit] = Lanes.Select(isPossible, ends[unit], double.PositiveInfinity);
        }
    }

    /// <summary>Windows that are all the same make one row.</summary>
    private void RecordWindows(ILifetimes law, ReadOnlySpan<Lanes> entries, ReadOnlySpan<Lanes> ends, SampleLanes into)
    {
        int count = seesSurvivors ? late : units;
        int rows = entry.IsFixed && (seesSurvivors || span.IsFixed) ? Math.Min(count, 1) : count;
        (double lowest, double highest) = law.FixedSupport;
        foreach (SampleTable table in into.Tables.AsSpan(1))
        {
            if ((Shape & table.Kind) == 0)
            {
                continue;
            }

            // The survivors' rows follow these, so their room is taken first.
            table.Resize(seesSurvivors ? rows + units : rows);
            table.Resize(rows);
            Span<Lanes> times = table.Time.Span, weights = table.Weight.Span;
            for (int row = 0; row < rows; row++)
            {
                Mask hasStart = entries[row] > lowest, hasEnd = seesSurvivors ? Mask.None : ends[row] < highest;
                Mask isHere = (table.Kind == SampleShape.Left ? !hasStart : hasStart)
                    & (table.Kind == SampleShape.Right ? !hasEnd : hasEnd);
                times[row] = Lanes.Select(isHere, table.Kind == SampleShape.Left ? ends[row] : entries[row], 1);
                weights[row] = Lanes.Select(isHere, -count / rows, SampleTable.Padding);
            }

            ends[..(table.Kind == SampleShape.Interval ? rows : 0)].CopyTo(table.Upper.Span);
            if (!seesSurvivors)
            {
                table.Trim();
            }
        }
    }

    private void Censor(ReadOnlySpan<Lanes> ends, SampleLanes into)
    {
        int first = into.Right.Rows;
        into.Right.Resize(first + units);
        ends.CopyTo(into.Right.Time.Span[first..]);
        RandomPlan.Censor(into, units);
    }
}
