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
        int lawsPerGroup = byLaw.Count / units.Count;
        if (units.Count > 1 && Joint(groups, units) is { } joint)
        {
            return Masking(joint, ..);
        }

        Plan[] plans = [.. units
            .Select((sample, group) => PlanOf(sample) is { } plan ? Masking(plan, group..(group + 1)) : null)
            .OfType<Plan>()];
        return plans.Length < units.Count ? null : plans is [Plan only] ? only : GroupPlans.Of(groups, plans);

        Plan Masking(Plan plan, Range among)
        {
            double masked = lawsPerGroup == 1 ? 0 : byLaw.Chunk(lawsPerGroup).Take(among).Sum(laws => laws[0].Failures);
            return masked > 0 ? new MaskedPlan(plan, masked / units.Take(among).Sum(sample => sample.Failures)) : plan;
        }
    }

    /// <summary>A level without any failure was stopped by the clock.</summary>
    private static Plan? PlanOf(Sample sample) =>
        sample.Observations is [{ Kind: SampleShape.Right, Count: <= Plan.MaxUnits } all]
            ? Type1.Of(all.Count, all.Lower)
            : sample.Plan;

    /// <summary>Survivors of several groups that all left at the last failure of any show one Type-II test.</summary>
    private static Plan? Joint(IReadOnlyList<string> groups, IReadOnlyList<Sample> units)
    {
        var pooled = new Sample(units.SelectMany(sample => sample.Observations));
        return pooled.Plan is LifeTestPlan { Test: var test } whole && test.Least == test.Most && test.Most < test.Units
            && units.Count(sample => !sample.IsComplete) > 1
            ? JointPlan.Of(whole, groups, [.. units.Select(sample => (int)sample.Units)])
            : null;
    }
}
