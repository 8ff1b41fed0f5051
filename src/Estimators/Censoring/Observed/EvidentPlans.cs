using SimFarm.Estimators.Censoring.Schemes;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>The plan that would repeat an experiment on several groups or causes, as far as its data show it.</summary>
internal static class EvidentPlans
{
    /// <param name="units">Each group's sample, whatever the causes.</param>
    /// <param name="byLaw">For each group the units of no known cause, then those of each cause.</param>
    public static Plan? Of(IReadOnlyList<string> groups, IReadOnlyList<Sample> units, IReadOnlyList<Sample> byLaw)
    {
        Sample[][] laws = [.. byLaw.Chunk(byLaw.Count / units.Count)];
        Plan[] plans = [.. units.Select(PlanOf).OfType<Plan>()];
        if (units.Count > 1 && units.All(sample => sample.Origin == SampleShape.None)
            && Joint(units, eachHasItsOwn: plans.Length == units.Count) is { } whole)
        {
            return WithMasking(JointPlan.Of(whole, groups, [.. units.Select(sample => (int)sample.Units)]), laws);
        }

        return plans.Length < units.Count ? null
            : plans is [Plan only] ? WithMasking(only, laws)
            : GroupPlans.Of(groups, [.. plans.Zip(laws, (plan, own) => WithMasking(plan, [own]))]);
    }

    /// <summary>Unless the plan says how often, it hides causes as often as the data do.</summary>
    /// <param name="groups">For each group the units of no known cause, then those of each cause.</param>
    public static Plan WithMasking(Plan plan, IEnumerable<Sample[]> groups)
    {
        double masked = groups.Where(laws => laws.Length > 1).Sum(laws => laws[0].Failures);
        return masked > 0 && !plan.Shape.HasFlag(SampleShape.Masked)
            ? new MaskedPlan(plan, masked / groups.SelectMany(laws => laws).Sum(sample => sample.Failures))
            : plan;
    }

    /// <summary>A level without any failure was stopped by the clock.</summary>
    private static Plan? PlanOf(Sample sample) =>
        sample is { Observations: [{ Kind: SampleShape.Right, Count: <= Plan.MaxUnits } all], Windows: [] }
            ? PlainPlans.Type1(all.Count, all.Lower)
            : sample.Plan;

    /// <summary>
    /// The plan of all units together, if they show one test: survivors of several groups all left at the last failure
    /// of any, or some left at another group's failure. Groups that all stop at one time need no joint plan, since
    /// under Type-I censoring it makes no difference who shares a test.
    /// </summary>
    private static Plan? Joint(IReadOnlyList<Sample> units, bool eachHasItsOwn)
    {
        var pooled = new Sample(units.SelectMany(sample => sample.Observations));
        HashSet<double> failures = FailureTimes(pooled);
        bool followsOthers = units.Any(sample => sample.Observations.Where(seen => !seen.IsExact)
            .Select(seen => seen.Lower).Except(FailureTimes(sample)).Any(failures.Contains));
        return pooled.Plan is LifeTestPlan { Test: var test } whole && test.Least == test.Most
            ? followsOthers || units.Count(sample => !sample.IsComplete) > 1 ? whole : null
            : followsOthers && !eachHasItsOwn ? Withdrawals(pooled) : null;
    }

    private static HashSet<double> FailureTimes(Sample sample) =>
        [.. sample.Observations.Where(seen => seen.IsExact).Select(seen => seen.Lower)];

    /// <summary>
    /// A progressive plan, if survivors left only at failures. If the last ones left later, the clock stopped the test,
    /// and no further withdrawals are taken to have been planned.
    /// </summary>
    private static Plan? Withdrawals(Sample sample)
    {
        if (sample.Units > Plan.MaxUnits || sample.Failures + sample.UnitsOf(SampleShape.Right) < sample.Units)
        {
            return null;
        }

        List<int> removals = [];
        double lastFailure = double.NaN;
        foreach ((int index, Observation seen) in sample.Observations.Index())
        {
            if (seen.IsExact)
            {
                removals.AddRange(new int[seen.Count]);
                lastFailure = seen.Lower;
            }
            else if (seen.Lower == lastFailure)
            {
                removals[^1] += seen.Count;
            }
            else
            {
                return index == sample.Observations.Count - 1
                    ? PlainPlans.ProgressiveHybrid([.. removals, .. new int[seen.Count]], seen.Lower)
                    : null;
            }
        }

        return PlainPlans.Progressive(removals);
    }
}
