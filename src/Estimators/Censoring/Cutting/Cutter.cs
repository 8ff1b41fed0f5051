using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Censoring;

/// <summary>Shows what a plan would have seen of lifetimes that are all known.</summary>
/// <param name="isDiscrete">Whether the plan's times are rounded down, as for a discrete family in a study.</param>
internal sealed class Cutter(RandomLanes random, bool isDiscrete)
{
    /// <summary>Throws a <see cref="DefinitionException"/> if the data are too few for the plan.</summary>
    /// <param name="lives">Of each tested group, in their given order.</param>
    public CutGroup[] Cut(Plan plan, IReadOnlyList<IReadOnlyList<double>> lives)
    {
        CutGroup[] groups = plan.Unmasked is JointPlan { Whole: LifeTestPlan whole } joint
            ? CutTest.Run(whole.Test, lives, [.. lives.Select((_, group) => joint.UnitsOf(group))], random, isDiscrete)
            : [.. lives.Select((own, group) => CutOne(plan.Unmasked.ForGroup(group).Unmasked, own))];
        return [.. groups.Select((own, group) => Mask(own, plan.ForGroup(group).Masked))];
    }

    /// <summary>The places of the values that beat all before them.</summary>
    public static List<int> RecordsOf(IReadOnlyList<double> series, bool isUpper)
    {
        List<int> records = [];
        foreach ((int index, double value) in series.Index())
        {
            if (records is [] || (isUpper ? value > series[records[^1]] : value < series[records[^1]]))
            {
                records.Add(index);
            }
        }

        return records;
    }

    private static CutUnit Watched(int unit, double life, double limit) =>
        new(unit, life <= limit ? Observation.At(life) : Observation.After(limit));

    private static IEnumerable<CutUnit> Records(RecordPlan plan, IReadOnlyList<double> lives) =>
        RecordsOf(lives, plan.IsUpper) is var records && records.Count >= plan.Units
            ? records.Take(plan.Units).Select(unit => new CutUnit(unit, Observation.At(lives[unit])))
            : throw new DefinitionException(
                $"the plan needs {plan.Units} records, but the data in their given order have {records.Count}.");

    private CutGroup CutOne(Plan plan, IReadOnlyList<double> lives) => plan switch
    {
        _ when isDiscrete && !plan.AllowsTies => throw new DefinitionException(
            $"the scheme '{plan.SchemeName}' does not say what is seen of ties, so it cannot take a discrete family."),
        LifeTestPlan test => CutTest.Run(test.Test, [lives], [test.Units], random, isDiscrete)[0],
        RandomPlan censored => new([.. Censored(censored, lives)]),
        InspectionPlan inspected => new(Inspected(inspected, lives)),
        RankedSetPlan ranked => new([.. Ranked(ranked, lives)]),
        RecordPlan records => new([.. Records(records, lives)]),
        TruncatedPlan truncated => new([.. Truncated(truncated, lives)]),
        _ => throw new DefinitionException($"the scheme '{plan.SchemeName}' cannot be applied to data."),
    };

    private CutGroup Mask(CutGroup group, double chance) => chance == 0 ? group : group with
    {
        Units = [.. group.Units.Select(unit => unit with { IsMasked = random.Uniform()[0] < chance || unit.IsMasked })],
    };

    private double Rounded(double time) => isDiscrete ? Math.Floor(time) : time;

    private IEnumerable<CutUnit> Censored(RandomPlan plan, IReadOnlyList<double> lives)
    {
        var limits = new Lanes[plan.Units];
        plan.Law.Draw(random, limits);
        return random.Units(lives, plan.Units)
            .Zip(limits, (unit, limit) => Watched(unit, lives[unit], Rounded(limit[0])))
            .OrderBy(unit => unit.Seen.Lower);
    }

    private List<CutUnit> Inspected(InspectionPlan plan, IReadOnlyList<double> lives)
    {
        // The units stand in random order, so the first are a random choice.
        (List<int> running, List<CutUnit> seen) = ([.. random.Units(lives, plan.Units)], []);
        double before = double.NegativeInfinity;
        foreach ((int inspection, double time) in plan.Times.Select(Rounded).Index())
        {
            seen.AddRange(
                running.Where(unit => lives[unit] <= time).Select(unit => new CutUnit(unit, new(before, time))));
            running.RemoveAll(unit => lives[unit] <= time);
            int withdrawn = (int)plan.Withdrawn(inspection, running.Count)[0];
            seen.AddRange(running[..withdrawn].Select(unit => new CutUnit(unit, Observation.After(time))));
            running.RemoveRange(0, withdrawn);
            before = time;
        }

        return seen;
    }

    /// <summary>The data are the population, so each set is drawn from all of them.</summary>
    private IEnumerable<CutUnit> Ranked(RankedSetPlan plan, IReadOnlyList<double> lives)
    {
        int[] population = random.Units(lives, Math.Max(lives.Count, plan.Size));
        for (int set = 0; set < plan.MostFailures; set++)
        {
            int below = set % plan.Size;
            int unit = random.Choose(population, plan.Size).OrderBy(member => lives[member]).ElementAt(below);
            yield return new(unit, Observation.At(lives[unit])) { Rank = below + 1 };
        }
    }

    /// <summary>A unit that fails outside its window is lost, so fewer than the plan's n are seen.</summary>
    private IEnumerable<CutUnit> Truncated(TruncatedPlan plan, IReadOnlyList<double> lives)
    {
        (Lanes[] entries, Lanes[] ends) = (new Lanes[plan.Units], new Lanes[plan.Units]);
        plan.DrawWatches(random, isDiscrete, entries, ends);
        return from place in random.Units(lives, plan.Units).Index()
               let life = lives[place.Item]
               let end = ends[place.Index][0]
               let window = new Observation(entries[place.Index][0], plan.SeesSurvivors ? double.PositiveInfinity : end)
               where window.Lower < life && life <= window.Upper
               orderby Math.Min(life, end)
               select Watched(place.Item, life, end) with { Window = window };
    }
}
