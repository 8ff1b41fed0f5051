using SimFarm.Estimators;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>Reads `sweep`: named numbers, crossed with each other.</summary>
internal static class SweepSection
{
    /// <summary>A sweep cannot take the name of a plan's setting, or one that a model defines.</summary>
    public static IReadOnlyList<KeyValuePair<string, double>[]> Read(
        Node? node, IEnumerable<string> settings, IReadOnlyList<ModelSection> models)
    {
        if (node is null)
        {
            return [[]];
        }

        IReadOnlyList<MapEntry> entries = node.AsMap("'sweep'").Entries;
        if (entries.Count > Limits.SweepNames)
        {
            throw node.Error($"there are more sweep names than the limit of {Limits.SweepNames}.");
        }

        var owners = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, string owner) in settings.Select(name => (name, "a setting of the censoring plan"))
            .Concat(from model in models from name in model.Definition.Let.Names.Keys select (name, "a name in 'let'"))
            .Concat(models.SelectMany(model => model.ParameterNames).Select(name => (name, "a parameter"))))
        {
            owners[name] = owner;
        }

        var axes = new List<IReadOnlyList<KeyValuePair<string, double>>>();
        foreach ((ScalarNode key, Node values) in entries)
        {
            string name = FormulaName.ReadName(key, "a sweep");
            if (ResultColumns.IsTaken(name) || !owners.TryAdd(name, "another sweep"))
            {
                throw key.Error(
                    $"{name.Quoted()} already names {owners.GetValueOrDefault(name, "a column of the results")}. "
                        + "Choose another name. To vary a parameter or a setting, give it a list where it stands.");
            }

            axes.Add([.. GridAxis.Read(values, name).Select(value => KeyValuePair.Create(name, value.Evaluate(name)))]);
        }

        return GridAxis.Cross(axes, node.Place);
    }

    /// <summary>
    /// A name that no formula mentions multiplies the cells and changes nothing, which is rarely meant.
    /// </summary>
    public static IEnumerable<string> NotesOnUnusedNames(Fields file, IEnumerable<string> inModels)
    {
        if (file["sweep"] is not MapNode sweep)
        {
            return [];
        }

        string[] keys = ["theta", "censoring", "priors", "methods", "targets", "losses", "design"];
        HashSet<string> mentioned = [.. keys.SelectMany(key => ModelSection.WordsIn(file[key])), .. inModels];
        return sweep.Entries
            .Where(entry => !mentioned.Contains(Names.Normalize(entry.Key.Text)))
            .Select(entry =>
                entry.Key.Place.Note($"no formula uses {entry.Key.Text.Quoted()}, so its cells will all be alike."));
    }

    public static IEnumerable<string> NotesOnHiddenColumns(Fields file) =>
        from entry in (file["sweep"] as MapNode)?.Entries ?? []
        where ResultColumns.Later.Contains(entry.Key.Text, StringComparer.OrdinalIgnoreCase)
        select entry.Key.Place.Note(
            $"{entry.Key.Text.Quoted()} also names a column of the results, which the summary will leave out.");
}
