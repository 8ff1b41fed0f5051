using System.Text.Json.Nodes;
using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Designs;
using static SimFarm.Scenarios.Schema.SchemaShapes;

namespace SimFarm.Scenarios.Schema;

/// <summary>The `design` mapping in JSON Schema.</summary>
internal static class DesignSchema
{
    public static JsonObject Design => Mapping(DesignReader.DesignKeys, Setting).AllowingSplitValues().Requiring("scheme", "n");

    private static JsonObject Setting(string key) => key switch
    {
        "scheme" => OneOf(RankableScheme.All.Select(kind => kind.Name)).Meaning("The scheme whose plans are ranked."),
        "n" => Either(Values).Meaning("The number of units on test, or an axis of them."),
        "observed" => Either(Values)
            .Meaning("The number of recorded failures: a number, an axis or a formula of n. Default: any."),
        "criterion" => OneOf(Criterion.All.Select(criterion => criterion.Name))
            .Meaning($"What to make small. Default: {Criterion.LogQuantileVariance.Name}."),
        "at" => Either(OneOf(BeliefSection.Places), OneOrMany(MapOf(Values)), Values)
            .Meaning(
                "Where to judge a plan: at the prior's mean (the default), averaged over the prior, or at given parameters."),
        "covariance" => OneOf(DesignReader.Covariances)
            .Meaning(
                "Whether the prior's precision is added to the plan's information. Default: posterior, if there are priors."),
        "cost" => Number.Meaning("A formula of n, observed, the scheme's r and s, and duration (the median stopping time)."),
        "budget" => Number.Meaning("The most that a plan may cost."),
        _ => throw Undescribed(key),
    };
}
