using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Data;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Analyses;

/// <summary>One group's rows, and what completes them to a sample.</summary>
/// <param name="Name">Empty for the one sample of a model without tested groups.</param>
internal sealed record GroupData(string Name, DataRows Rows, SampleBuilder Builder)
{
    /// <summary>
    /// Where the group is one level of a column: the model's group that it is part of, and its values.
    /// </summary>
    public (string Parent, IReadOnlyDictionary<string, double> Values)? Level { get; init; }
}

/// <summary>Reads `data` for a model: one entry for each group, or rows that say their group and their cause.</summary>
internal static class ModelData
{
    /// <returns>In the order of the model's tested groups.</returns>
    public static IReadOnlyList<GroupData> Read(
        Node node, ModelSection model, IReadOnlyList<string> openNames, List<string> notes)
    {
        ModelDefinition definition = model.Definition;
        IReadOnlyList<string> groups = model.TestedGroups;
        if (node is MapNode map && groups.Count > 0 && HasEntriesFor(map, groups))
        {
            Fields entries = GroupNames.Open(map, definition, "'data'");
            return [.. groups.Select(
                group => ReadEntry(group, entries.Require(group, "{times: [...]}"), hasGroups: false))];
        }

        GroupData all = ReadEntry(groups is [string only] ? only : "", node, hasGroups: groups.Count > 0);
        if (!all.Rows.Labels.TryGetValue(ModelColumns.Group, out IReadOnlyList<string>? labels))
        {
            return groups.Count <= 1 ? [all] : throw node.Error(
                "the data do not say which units are in which group. "
                + $"Give a file with a column '{ModelColumns.Group}', "
                + $"or one entry for each group, such as '{groups[0]}: {{times: [...]}}'.");
        }

        var known = new Dictionary<string, string>();
        string[] names = [.. labels.Select((label, row) => known.GetValueOrDefault(label)
            ?? (known[label] = GroupNames.Find(Label(label, all.Rows.Rows[row].Place), definition)))];
        return [.. groups.Select(group => names.Contains(group)
            ? Select(all, row => names[row] == group, isWhole: groups.Count == 1, notes) with { Name = group }
            : throw node.Error(
                $"no row is in the group {group.Quoted()}. If it has no sample, give it 'tested: false'."))];

        GroupData ReadEntry(string name, Node entry, bool hasGroups)
        {
            string[] wanted = hasGroups ? [ModelColumns.Group] : [];
            wanted = definition.Causes.Count > 0 ? [.. wanted, ModelColumns.Cause] : wanted;
            (DataRows rows, SampleBuilder builder) = definition.Causes.Count > 0 && entry is MapNode byCause
                && HasEntriesFor(byCause, CauseColumn.Labels(definition))
                ? (ReadByCause(byCause, definition, notes), new SampleBuilder(entry.Place, notes))
                : DataSection.ReadRows(entry, new(wanted.ToDictionary(label => label), openNames), notes);
            return new(
                name, definition.Causes.Count > 0 ? CauseColumn.Apply(rows, definition, entry.Place) : rows, builder);
        }
    }

    /// <summary>Some of a group's rows as a group of their own.</summary>
    /// <param name="isWhole">
    /// Whether no other rows are left, so that what was said of all units holds for these.
    /// </param>
    public static GroupData Select(GroupData data, Func<int, bool> isKept, bool isWhole, List<string> notes)
    {
        if (!isWhole && (data.Builder.Units?.Place ?? data.Builder.FirstRank?.Place) is { } place)
        {
            throw place.Error("this does not say in which group, or at which level, the unseen units were. "
                + "List them as censored rows, or give 'data' one entry for each group.");
        }

        if (!isWhole && data.Rows.Removals is not null)
        {
            notes.Add(new Place(data.Rows.Rows[0].Place.File).Note(
                "the units removed at a failure are taken to be of its own group. "
                + "For a joint test, list them as censored rows, each in its group."));
        }

        return data with { Rows = data.Rows.Where(isKept) };
    }

    private static ScalarNode Label(string label, Place place) =>
        label.Length > 0
            ? new(label, place)
            : throw place.Error("the group is missing. Fill it in, or delete the row.");

    /// <summary>A misspelt name leaves a mapping in which nothing is a key of `data`.</summary>
    private static bool HasEntriesFor(MapNode map, IReadOnlyList<string> names) =>
        map.Entries.Any(entry => entry.Key.Find(names) is not null && entry.Key.Find(["times", "file"]) is null
            && (entry.Key.Find(DataSection.Keys) is null || entry.Value is MapNode))
        || map.Entries.All(entry => entry.Key.Find(DataSection.Keys) is null && entry.Value is MapNode);

    private static DataRows ReadByCause(MapNode map, ModelDefinition model, List<string> notes)
    {
        List<DataRow> rows = [];
        List<string> causes = [];
        foreach ((ScalarNode key, Node value) in map.Entries)
        {
            string cause = key.AsOneOf(CauseColumn.Labels(model), "cause");
            (DataRows own, SampleBuilder builder) = DataSection.ReadRows(value, ModelColumns.None, notes);
            if ((own.Ranks, own.Removals, builder.Units, builder.FirstRank) is not (null, null, null, null)
                || builder.AreUpperRecords is not null || builder.SetSize is not null)
            {
                throw value.Error(
                    $"an entry for one cause holds its times only. List the survivors under '{PartSection.Censored}'.");
            }

            rows.AddRange(own.Rows);
            causes.AddRange(own.Rows.Select(_ => cause));
        }

        return new(rows) { Labels = new Dictionary<string, IReadOnlyList<string>> { [ModelColumns.Cause] = causes } };
    }
}
