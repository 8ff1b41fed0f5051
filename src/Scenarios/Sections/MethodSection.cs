using SimFarm.Estimators;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>Reads `methods`: names, each perhaps with options.</summary>
internal static class MethodSection
{
    private const string DefaultMethod = "mle";

    public static IReadOnlyList<MethodChoice> Read(Node? node, Model family, MethodCatalog catalog, List<string> notes)
    {
        if (node is null)
        {
            return [catalog.Find(DefaultMethod)!.Choose(new Dictionary<string, int>(), family)];
        }

        var choices = new List<MethodChoice>();
        foreach ((Node name, Node? options) in node.AsItems("methods").SelectMany(NamesAndOptions))
        {
            Method method = name.AsEntry(catalog.All, "method");
            foreach (MethodChoice choice in Choose(method, name, options, family))
            {
                if (choices.Exists(earlier => earlier.Key == choice.Key))
                {
                    notes.Add(
                        name.Place.Note($"the method '{method.Name}' is listed twice with the same options; it runs once."));
                    continue;
                }

                choices.Add(choices.Count < Limits.ListedItems
                    ? choice
                    : throw node.Error($"there are more methods than the limit of {Limits.ListedItems}."));
            }
        }

        return choices.Count > 0
            ? [.. choices.Select(choice => Label(choice, choices))]
            : throw node.Error("'methods' is empty.");
    }

    private static IEnumerable<(Node Name, Node? Options)> NamesAndOptions(Node item) => item is MapNode map
        ? map.Entries.Select(entry => ((Node)entry.Key, entry.Value.IsEmpty ? null : entry.Value))
        : [(item, null)];

    /// <summary>A list in place of an option's number gives one choice for each value.</summary>
    private static IEnumerable<MethodChoice> Choose(Method method, Node name, Node? options, Model family)
    {
        Fields fields = Fields.Of(
            options ?? new MapNode([], name.Place), [.. method.Options.Select(o => o.Name)], $"the method '{method.Name}'");
        IReadOnlyList<KeyValuePair<string, int>>[] axes = [.. method.Options
            .Where(option => fields[option.Name] is not null)
            .Select(option => fields[option.Name]!.AsNumberList(option.Name, Limits.ListedItems)
                .Select(value => (int)value.AsWhole(option.Name, option.Minimum, option.Maximum))
                .Select(value => KeyValuePair.Create(option.Name, value))
                .ToArray())];
        try
        {
            return [.. GridAxis.Cross(axes, name.Place).Select(values => method.Choose(values.ToDictionary(), family))];
        }
        catch (DefinitionException fault)
        {
            throw fields.Locate(fault);
        }
    }

    /// <summary>A method listed more than once is told apart by the options that differ.</summary>
    private static MethodChoice Label(MethodChoice choice, List<MethodChoice> all)
    {
        string[] differences = [.. choice.Method.Options
            .Select(option => option.Name)
            .Where(option => all.Exists(o => o.Method == choice.Method && o.Options[option] != choice.Options[option]))
            .Select(option => $"{option}={choice.Options[option]}")];
        return differences.Length == 0 ? choice : choice with { Label = $"{choice.Method.Name}({differences.Listed()})" };
    }
}
