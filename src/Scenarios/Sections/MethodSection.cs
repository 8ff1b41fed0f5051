using SimFarm.Estimators;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>One estimator of `methods`, whose search may depend on the cell.</summary>
internal sealed record ListedMethod(MethodChoice Choice, SearchSection? Search = null)
{
    public Method Method => Choice.Method;

    public string BoundsText => Search?.BoundsText ?? "";

    public string StartText => Search?.StartText ?? "";

    public bool IsSameAs(ListedMethod other) =>
        (Choice.Key, BoundsText, StartText) == (other.Choice.Key, other.BoundsText, other.StartText);

    public MethodChoice Bind(IReadOnlyDictionary<string, double> scope) =>
        Search is null ? Choice : Choice with { Search = Search.Bind(scope) };
}

/// <summary>Reads `methods`: names, each perhaps with options.</summary>
internal static class MethodSection
{
    private const string DefaultMethod = "mle";

    public static IReadOnlyList<ListedMethod> Read(Node? node, Model family, EstimatorContext context)
    {
        if (node is null)
        {
            return [new(context.Catalog.Find(DefaultMethod)!.Choose(new Dictionary<string, int>(), family))];
        }

        var listed = new List<ListedMethod>();
        foreach ((Node name, Node? options) in node.AsItems("methods").SelectMany(NamesAndOptions))
        {
            Method method = Find(name, context.Catalog);
            Fields fields = ReadOptions(method, options ?? new MapNode([], name.Place), context.Catalog);
            SearchSection? search =
                SearchSection.Keys.Any(key => fields[key] is not null) ? new(fields, family, context) : null;
            foreach (MethodChoice choice in Choose(method, name, fields, family))
            {
                var one = new ListedMethod(choice, search);
                if (listed.Exists(one.IsSameAs))
                {
                    context.Notes.Add(
                        name.Place.Note(
                            $"the method '{method.Name}' is listed twice with the same options; it runs once."));
                    continue;
                }

                listed.Add(listed.Count < Limits.ListedItems
                    ? one
                    : throw node.Error($"there are more methods than the limit of {Limits.ListedItems}."));
            }
        }

        return listed.Count > 0
            ? [.. listed.Select(one => Label(one, listed))]
            : throw node.Error("'methods' is empty.");
    }

    public static IReadOnlyList<string> KeysOf(Method method) =>
        [.. method.Options.Select(option => option.Name), .. method.Objective is null ? [] : SearchSection.Keys];

    private static Method Find(Node name, MethodCatalog catalog)
    {
        try
        {
            return name.AsEntry(catalog.All, "method");
        }
        catch (InputException fault)
            when (name is ScalarNode typed && (fault.Correction is null || catalog.StandIn is not null))
        {
            return catalog.StandIn?.Invoke(typed.Text)
                ?? throw new InputException($"{fault.Message} {catalog.Advice}") { Place = fault.Place };
        }
    }

    private static Fields ReadOptions(Method method, Node options, MethodCatalog catalog)
    {
        foreach (MapEntry entry in method.Objective is null && options is MapNode map ? map.Entries : [])
        {
            if (entry.Key.Find(SearchSection.Keys) is { } key)
            {
                string others = catalog.All.Where(one => one.Objective is not null).Select(one => one.Name).Listed();
                bool hasPrior = method.IsBayesian && key == SearchSection.BoundsKey;
                throw entry.Key.Error($"the method '{method.Name}' takes no '{key}'. Those that do: {others}."
                    + (hasPrior ? " A prior such as uniform(a, b) sets bounds." : ""));
            }
        }

        return Fields.Of(options, KeysOf(method), $"the method '{method.Name}'");
    }

    private static IEnumerable<(Node Name, Node? Options)> NamesAndOptions(Node item) => item is MapNode map
        ? map.Entries.Select(entry => ((Node)entry.Key, entry.Value.IsEmpty ? null : entry.Value))
        : [(item, null)];

    /// <summary>A list in place of an option's number gives one choice for each value.</summary>
    private static IEnumerable<MethodChoice> Choose(Method method, Node name, Fields fields, Model family)
    {
        IReadOnlyList<KeyValuePair<string, int>>[] axes = [.. method.Options
            .Where(option => fields[option.Name] is not null)
            .ReadEach(option => ValuesOf(option, fields[option.Name]!)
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

    private static IEnumerable<int> ValuesOf(MethodOption option, Node node) => option.Words is []
        ? node.AsNumberList(option.Name, Limits.ListedItems)
            .Select(value => (int)value.AsWhole(option.Name, option.Minimum, option.Maximum))
        : node.AsItems($"values of '{option.Name}'")
            .Select(word => option.Words.ToList().IndexOf(word.AsEntry(option.Words, option.Name)));

    /// <summary>
    /// A word other than the default makes another estimator, and is always shown. One that is listed more than once is
    /// told apart by the options that differ.
    /// </summary>
    private static ListedMethod Label(ListedMethod one, List<ListedMethod> all)
    {
        Func<ListedMethod, string>[] aspects =
        [
            .. one.Method.Options.Where(option => option.Words is []).Select(option =>
                (Func<ListedMethod, string>)(other => $"{option.Name}={other.Choice[option]}")),
            other => other.BoundsText,
            other => other.StartText,
        ];
        string differences = Joined(aspects
            .Where(aspect => all.Exists(other =>
                other.Method == one.Method && Words(other) == Words(one) && aspect(other) != aspect(one)))
            .Select(aspect => aspect(one)).Prepend(Words(one)));
        return one with
        {
            Choice = one.Choice with
            {
                Label = differences.Length == 0 ? one.Method.Name : $"{one.Method.Name}({differences})",
                SearchPhrase = Joined([one.BoundsText, one.StartText.Length == 0 ? "" : $"searched {one.StartText}"]),
            },
        };

        static string Words(ListedMethod listed) => Joined(listed.Method.Options
            .Where(option => option.Words is not [] && listed.Choice[option] != option.Default)
            .Select(option => $"{option.Name}={option.Show(listed.Choice[option])}"));

        static string Joined(IEnumerable<string> parts) => string.Join(", ", parts.Where(part => part.Length > 0));
    }
}
