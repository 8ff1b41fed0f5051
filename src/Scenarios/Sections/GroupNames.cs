using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>Matches what a plan or the data call a group to the model's tested groups.</summary>
internal static class GroupNames
{
    /// <summary>A mapping with one entry for each group.</summary>
    public static Fields Open(MapNode map, ModelDefinition model, string what)
    {
        MapEntry[] entries = [.. map.Entries.Select(e => e with { Key = new(Find(e.Key, model), e.Key.Place) })];
        return Fields.Of(new MapNode(entries, map.Place), [.. model.Groups.Select(group => group.Name)], what);
    }

    public static string Find(ScalarNode name, ModelDefinition model)
    {
        string[] names = [.. model.Groups.Select(group => group.Name)];
        string found = (names.Contains(name.Verbatim) ? name.Verbatim : name.Find(names)) ?? throw name.Error(
            $"unknown group {name.Text.Quoted()}." + (names is [] ? " The model has no 'groups'." : name.Hint(names)));
        return model.Groups[Array.IndexOf(names, found)].IsTested
            ? found
            : throw name.Error($"the group {found.Quoted()} has 'tested: false', so it has no sample.");
    }
}
