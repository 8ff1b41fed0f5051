using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>Finds the plain ways in which data contradict the plan that is stated for them.</summary>
internal static class PlanConflict
{
    /// <param name="units">Each group's sample, whatever the causes.</param>
    /// <returns>A clause, or null.</returns>
    public static string? Find(Plan plan, IReadOnlyList<string> groups, IReadOnlyList<Sample> units)
    {
        IEnumerable<string?> conflicts = plan.Unmasked is JointPlan joint
            ? units.Select((sample, group) => InSize(joint.UnitsOf(group), sample, Whose(group)))
                .Append(InFailures(joint.Whole, new(units.SelectMany(sample => sample.Observations)), ""))
            : units.Select((sample, group) => InSize(plan.ForGroup(group).Units, sample, Whose(group))
                ?? InFailures(plan.ForGroup(group).Unmasked, sample, Whose(group)));
        return units.Select((sample, group) => InKind(plan.ForGroup(group), sample, Whose(group))).Concat(conflicts)
            .FirstOrDefault(conflict => conflict is not null);

        string Whose(int group) => groups[group].Length > 0 ? $" in '{groups[group]}'" : "";
    }

    private static string? InKind(Plan plan, Sample sample, string whose) =>
        (plan.Shape & SampleShape.Unordered) == sample.Origin
            ? null
            : $"it gives {Words(plan.Shape)}{whose}, but the data are {Words(sample.Origin)}";

    private static string Words(SampleShape shape) => (shape & SampleShape.Unordered) switch
    {
        SampleShape.Truncated => "a truncated sample",
        SampleShape.UpperRecords => "upper records",
        SampleShape.LowerRecords => "lower records",
        SampleShape.RankedSets => "ranked sets",
        _ => "a sample without truncation, records or ranked sets",
    };

    private static string? InSize(int planned, Sample sample, string whose) =>
        planned == sample.Units ? null : $"it has {planned} units{whose}, but the data have {sample.Units}";

    private static string? InFailures(Plan plan, Sample sample, string whose)
    {
        long failed = sample.Units - sample.UnitsOf(SampleShape.Right);
        double last = sample.Observations.Max(seen => seen.Lower);
        return sample.Failures > plan.MostFailures
                ? $"it times at most {plan.MostFailures} failures{whose}, but the data have {sample.Failures}"
            : plan is LifeTestPlan { Test.Least: var least } && failed < least
                ? $"it waits for {least} failures{whose}, but the data have {failed}"
            : last > plan.Horizon ? $"it ends by {plan.Horizon}{whose}, but the data go on to {last}"
            : failed > sample.Failures && (plan.Shape & (SampleShape.Left | SampleShape.Interval)) == 0
                ? $"it times every failure{whose}, but some in the data have only a range"
            : null;
    }
}
