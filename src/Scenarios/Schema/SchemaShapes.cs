using System.Diagnostics;
using System.Text.Json.Nodes;

namespace SimFarm.Scenarios.Schema;

/// <summary>The pieces of JSON Schema from which the description of our files is put together.</summary>
internal static class SchemaShapes
{
    public static JsonObject Words => new() { ["type"] = "string" };

    /// <summary>To YAML, 95%, 10,000 and floor(0.8 * n) are all strings.</summary>
    public static JsonObject Number => new() { ["type"] = Strings(["number", "string"]) };

    /// <summary>Not every YAML reader takes no or false for a boolean.</summary>
    public static JsonObject Truth => new() { ["type"] = Strings(["boolean", "string"]) };

    public static JsonObject Anything => [];

    /// <summary>A number, a range, or a list of those.</summary>
    public static JsonObject Values => Named("values");

    public static JsonObject Named(string definition) => new() { ["$ref"] = $"#/definitions/{definition}" };

    public static JsonObject OneOf(IEnumerable<string> names) => new() { ["enum"] = Strings(names) };

    public static JsonObject Either(params IEnumerable<JsonObject> shapes) =>
        new() { ["anyOf"] = new JsonArray([.. shapes]) };

    /// <summary>Offers the examples for completion, and takes any other text too.</summary>
    public static JsonObject TextLike(IEnumerable<string> examples) => Words.With("examples", Strings(examples));

    public static JsonObject ListOf(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    public static JsonObject OneOrMany(JsonObject item) => Either(item, ListOf((JsonObject)item.DeepClone()));

    /// <summary>A mapping whose keys the user chooses.</summary>
    public static JsonObject MapOf(JsonObject value) => new() { ["type"] = "object", ["additionalProperties"] = value };

    /// <summary>A mapping with just the keys that its reader knows.</summary>
    public static JsonObject Mapping(IEnumerable<string> keys, Func<string, JsonObject> shapeOf) => new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject(keys.Select(key => KeyValuePair.Create(key, (JsonNode?)shapeOf(key)))),
        ["additionalProperties"] = false,
    };

    /// <summary>
    /// Within braces, an editor sees the rest of gamma(2, 1) or 10,000 as one more key, with no value.
    /// The reader joins them.
    /// </summary>
    public static JsonObject AllowingSplitValues(this JsonObject mapping) =>
        mapping.With("patternProperties", new JsonObject { [@"^[0-9]|\)"] = new JsonObject { ["type"] = "null" } });

    public static JsonObject Requiring(this JsonObject mapping, params IEnumerable<string> keys) =>
        mapping.With("required", Strings(keys));

    public static JsonObject Meaning(this JsonObject shape, string description) =>
        shape.With("description", description);

    public static JsonObject With(this JsonObject shape, string keyword, JsonNode value)
    {
        shape[keyword] = value;
        return shape;
    }

    public static UnreachableException Undescribed(string key) => new($"The schema does not describe the key '{key}'.");

    private static JsonArray Strings(IEnumerable<string> items) => [.. items.Select(item => (JsonNode)item)];
}
