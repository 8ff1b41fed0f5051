using SimFarm.Estimators.Censoring;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Analyses;

/// <summary>
/// Reads an analysis file's `censoring`: the plan that the bootstrap repeats, where the data do not show all of it.
/// </summary>
internal static class StatedPlan
{
    public static SampleSet Apply(Node node, ModelSection model, ModelSamples data)
    {
        if (data.Samples.Rows is not null || data.Groups.Any(group => group.Level is not null))
        {
            throw node.Error("'censoring' cannot go with formulas that use columns of the data. "
                + "Leave it out, or list the levels under 'groups'.");
        }

        if (CensoringEntry.Read(node, model) is not [{ Combinations: [var settings] } entry])
        {
            throw node.Error("the data come from one plan, so 'censoring' cannot list several.");
        }

        PlanAttempt attempt = entry.Bind(settings, new Dictionary<string, double>());
        Plan plan = attempt.Plan ?? throw attempt.Invalid!.Error;
        int laws = 1 + model.Definition.Causes.Count;
        Sample[] units = [.. data.Groups.Select((_, group) => data.Samples.Pool((group * laws)..((group + 1) * laws)))];
        return PlanConflict.Find(plan, [.. data.Groups.Select(group => group.Name)], units) is { } conflict
            ? throw node.Error($"the data cannot come from this plan: {conflict}.")
            : data.Samples with
            {
                Plan = EvidentPlans.WithMasking(plan, data.Samples.ByLaw.Chunk(laws)),
                RowPlan = null,
            };
    }
}
