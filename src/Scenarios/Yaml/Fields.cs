using SimFarm.Estimators;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Yaml;

/// <summary>A mapping whose keys have all been recognised, under their proper names.</summary>
internal sealed class Fields
{
    private readonly Dictionary<string, MapEntry> entries = [];
    private readonly string what;

    private Fields(Place place, string what)
    {
        Place = place;
        this.what = what;
    }

    public Place Place { get; }

    public Node? this[string key] =>
        entries.TryGetValue(key, out MapEntry entry) && !entry.Value.IsEmpty ? entry.Value : null;

    /// <param name="what">The mapping as a message would call it: "the study", "scheme 'doubly'".</param>
    public static Fields Of(Node node, IReadOnlyList<string> keys, string what, bool allowEmpty = false)
    {
        var fields = new Fields(node.Place, what);
        foreach (MapEntry entry in node.AsMap(what).Entries)
        {
            string typed = entry.Key.Text;
            string key = entry.Key.Find(keys) ?? (WrittenByR.WasN(entry.Key) && keys.Contains("n") ? "n" : null)
                ?? throw entry.Key.Error($"{what} has no key {typed.Quoted()}.{entry.Key.Hint(keys)}");
            if (!fields.entries.TryAdd(key, entry))
            {
                throw entry.Key.Error(
                    $"'{key}' is given twice; the first is on line {fields.entries[key].Key.Place.Line}.");
            }

            if (entry.Value.IsEmpty && !allowEmpty)
            {
                throw entry.Key.Error($"'{key}' has no value.");
            }
        }

        return fields;
    }

    public Node Require(string key, string? example = null) => this[key]
        ?? throw Place.Error($"{what} needs '{key}'{(example is null ? "" : $", such as '{key}: {example}'")}.");

    /// <summary>The error at the setting that the exception blames, or else at the mapping.</summary>
    public InputException Locate(DefinitionException fault) =>
        fault.Key is not null && this[fault.Key] is { } node ? node.Locate(fault) : Place.Error(fault.Message);
}
