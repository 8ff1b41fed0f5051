using SimFarm.Estimators;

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
        node.AsMap(what).Entries.ReadEach(entry => fields.Add(entry, keys, allowEmpty));
        return fields;
    }

    public Node Require(string key, string? example = null) => this[key] ?? throw new InputException(
        Place.Note($"{what} needs '{key}'{(example is null ? "" : $", such as '{key}: {example}'")}."))
    {
        Place = Place,
        IsOmission = true,
    };

    /// <summary>The error at the setting that the exception blames, or else at the mapping.</summary>
    public InputException Locate(DefinitionException fault) =>
        fault.Key is not null && this[fault.Key] is { } node ? node.Locate(fault) : Place.Error(fault.Message);

    /// <returns>The key's proper name.</returns>
    private string Add(MapEntry entry, IReadOnlyList<string> keys, bool allowEmpty)
    {
        string key = entry.Key.Find(keys) ?? (WrittenByR.WasN(entry.Key) && keys.Contains("n") ? "n" : null)
            ?? throw entry.Key.Unknown($"{what} has no key", keys);
        if (!entries.TryAdd(key, entry))
        {
            throw entry.Key.Error($"'{key}' is given twice; the first is on line {entries[key].Key.Place.Line}.");
        }

        return entry.Value.IsEmpty && !allowEmpty ? throw entry.Key.Error($"'{key}' has no value.") : key;
    }
}
