using System.Text.Json.Nodes;
using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Designs;
using static SimFarm.Scenarios.Schema.SchemaShapes;

namespace SimFarm.Scenarios.Schema;

/// <summary>The `design` mapping in JSON Schema.</summary>
internal static class DesignSchema
{
    public static JsonObject Design =>
        Mapping(DesignReader.DesignKeys, Setting).AllowingSplitValues().Requiring("scheme", "n");

    /// <summary>Where `censoring` lists the plans.</summary>
    public static JsonObject DesignOfList => Mapping(ModelDesignReader.JudgingKeys, ModelSetting).AllowingSplitValues();

    /// <summary>It takes the settings of any scheme.</summary>
    public static JsonObject DesignOfModel => Mapping(
        ["scheme", MaskedPlan.Setting, ModelDesign.Observed,
            .. ModelDesignReader.OwnKeys.Union(SchemeCatalog.SettingKeys)],
        ModelSetting).AllowingSplitValues().Requiring("n");

    /// <summary>For a family alone, where the file asks for more than <see cref="Design"/> describes.</summary>
    public static JsonObject DesignOfAnyScheme => DesignOfModel.Requiring("scheme", "n").With("not", Mapping(
        DesignReader.DesignKeys, key => key == "scheme" ? Setting(key) : key == "criterion" ? Words : Anything));

    private static JsonObject ModelSetting(string key) => key switch
    {
        "scheme" => OneOf(SchemeCatalog.All.Spellings()).Meaning("The scheme that each group follows."),
        "n" => Either(Values).Meaning("The units of all groups together, or an axis of such numbers."),
        ModelDesignReader.Least => Number.Meaning("The fewest units that a group may get. Default 1."),
        JointPlan.Setting => Truth.Meaning("true puts all groups on one test."),
        "criterion" => OneOrMany(TextLike(Criterion.All.Select(criterion => criterion.Name))).Meaning(
            "What to make small: a named criterion, or a target for the variance of its estimate. Of several, the "
            + "first decides the ranking."),
        ModelDesign.Observed => Either(Values).Meaning("The planned number of failures, also called m."),
        "cost" => Number.Meaning("A formula of n, observed, duration, the plan's settings and the swept names."),
        "at" or "covariance" or "budget" => Setting(key),
        _ => Anything.Meaning("As in a study's plan, or a mapping with a value for each group."),
    };

    private static JsonObject Setting(string key) => key switch
    {
        "scheme" => OneOf(RankableScheme.All.Select(kind => kind.Name)).Meaning("The scheme whose plans are ranked."),
        "n" => Either(Values).Meaning("The number of units on test, or an axis of them."),
        "observed" => Either(Values)
            .Meaning("The number of recorded failures: a number, an axis or a formula of n. Default: any."),
        "criterion" => Either(OneOf(Criterion.All.Select(criterion => criterion.Name)), Words.With("pattern", @"\("))
            .Meaning(
                $"What to make small, or a target for its variance. Default: {Criterion.LogQuantileVariance.Name}."),
        "at" => Either(OneOf(BeliefSection.Places), OneOrMany(MapOf(Values)), Values)
            .Meaning(
                "Where to judge a plan: at the prior's mean (the default), averaged over the prior, "
                + "or at given parameters."),
        "covariance" => OneOf(DesignReader.Covariances)
            .Meaning(
                "Whether the prior's precision is added to the plan's information. "
                + "Default: posterior, if there are priors."),
        "cost" => Number.Meaning(
            "A formula of n, observed, the scheme's r and s, and duration (the median stopping time)."),
        "budget" => Number.Meaning("The most that a plan may cost."),
        _ => throw Undescribed(key),
    };
}
