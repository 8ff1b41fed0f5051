using System.Text.Json.Nodes;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Sections;
using static SimFarm.Scenarios.Schema.SchemaShapes;

namespace SimFarm.Scenarios.Schema;

/// <summary>The keys of a model in JSON Schema.</summary>
internal static class ModelSchema
{
    /// <summary>A file needs one of these.</summary>
    public static readonly IReadOnlyList<string> KeysWithFamilies = ["family", "groups", "causes", "steps"];

    public static readonly IReadOnlyList<string> PlanKeys = [JointPlan.Setting, MaskedPlan.Setting];

    public static JsonObject PlanForEachGroup => MapOf(Named("plan"))
        .With("properties", new JsonObject { [MaskedPlan.Setting] = Of(MaskedPlan.Setting) });

    public static JsonObject SampleForEachPart => MapOf(Either(Named("sample"), MapOf(Named("sample"))))
        .With("propertyNames", Anything.With("not", OneOf(DataSection.Keys)))
        .With("minProperties", 2);

    public static JsonObject Parameters =>
        Either(MapOf(Either(OneOf(ParameterSection.DomainNames), ListOf(Number))), OneOrMany(Words));

    public static JsonObject Of(string key) => key == PartSection.Family
        ? Named("family")
        : ShapeOf(key).Meaning(ModelKeys.All.Single(known => known.Name == key).Description);

    private static JsonObject ShapeOf(string key) => key switch
    {
        "parameters" => Parameters,
        "let" => MapOf(Number).AllowingSplitValues(),
        "groups" => Parts(PartSection.Tested),
        "causes" => Parts(),
        "steps" => Parts(PartSection.Tested, PartSection.Until),
        PartSection.Tested => Truth,
        PartSection.Until or Part.TimeFactor or Part.HazardFactor => Number,
        JointPlan.Setting => MapOf(Values),
        MaskedPlan.Setting => Either(Values),
        _ => throw Undescribed(key),
    };

    private static JsonObject Parts(params string[] keys) => MapOf(Either(
        Mapping([PartSection.Family, .. keys, Part.TimeFactor, Part.HazardFactor], Of)
            .With("additionalProperties", Number).AllowingSplitValues(),
        Anything.With("type", "null")));
}
