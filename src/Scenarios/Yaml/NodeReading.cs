using SimFarm.Estimators;
using SimFarm.Estimators.Formulas;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Yaml;

/// <summary>
/// Takes a node for the shape that is expected of it, or says what is wrong. `what` names it in the message.
/// </summary>
internal static class NodeReading
{
    /// <summary>R writes an empty list() as [], and drops the names of a vector.</summary>
    public static MapNode AsMap(this Node node, string what) => node switch
    {
        MapNode map => map,
        ListNode { Items: [] } => new MapNode([], node.Place),
        _ => throw node.Error($"{what} must be a mapping, written {{key: value, ...}}, but this is {Describe(node)}."
            + (node.Scalars().All(scalar => NumberText.TryParse(scalar.Text, out _))
                ? " If R wrote the file, use list(name = value), since its yaml package drops the names of c()."
                : "")),
    };

    public static ScalarNode AsScalar(this Node node, string what) => node is ScalarNode { IsEmpty: false } scalar
        ? scalar
        : throw node.Error($"{what} must be a single value, but this is {Describe(node)}.");

    public static IReadOnlyList<Node> OneOrMany(this Node node) => node is ListNode list ? list.Items : [node];

    /// <summary>A list, a single item, or items with commas but no brackets.</summary>
    public static IReadOnlyList<Node> AsItems(this Node node, string what, int limit = Limits.ListedItems)
    {
        IReadOnlyList<Node> items = node is ScalarNode scalar ? Commas.Split(scalar) : node.OneOrMany();
        return items.Count switch
        {
            0 => throw node.Error($"the list of {what} is empty."),
            _ when items.Count > limit => throw node.Error($"there are more {what} than the limit of {limit:N0}."),
            _ => items,
        };
    }

    /// <summary>A name of the user's own choosing.</summary>
    public static string AsLabel(this Node node, string what)
    {
        string label = node.AsScalar(what).Verbatim;
        return label.Length > Limits.NameLength
            ? throw node.Error($"{what} is longer than the limit of {Limits.NameLength} characters.")
            : label.Any(char.IsControl)
                ? throw node.Error($"{what} must not hold line breaks or other control characters.")
            : label;
    }

    public static bool AsTruth(this Node node, string what) => (node as ScalarNode)?.Text.ToLowerInvariant() switch
    {
        "true" or "yes" => true,
        "false" or "no" => false,
        _ => throw node.Error($"{what} must be true or false."),
    };

    public static Formula AsFormula(this Node node, string what) =>
        node.Interpret(() => Formula.Parse(node.AsScalar(what).Text));

    /// <summary>The known name that the text spells, in whatever case, spacing or alphabet.</summary>
    public static string? Find(this ScalarNode name, IReadOnlyList<string> known) =>
        Keys.IndexOf(Names.Normalize(name.Text), known) is int index ? known[index] : null;

    public static bool Spells(this ScalarNode name, string known) => name.Find([known]) is not null;

    /// <summary>The value under a key in any of its spellings, or null.</summary>
    public static Node? ValueOf(this MapNode map, string key) =>
        map.Entries.FirstOrDefault(entry => entry.Key.Spells(key)).Value;

    public static string Hint(this ScalarNode name, IReadOnlyList<string> known) =>
        (known.Count == 0 ? "" : Spelling.Hint(name.Text[..Math.Min(name.Text.Length, Limits.NameLength)], known))
        + WrittenByR.Cause(name.Text);

    /// <param name="lead">The message up to the name.</param>
    public static InputException Unknown(this ScalarNode name, string lead, IReadOnlyList<string> known) =>
        new(name.Place.Note($"{lead} {name.Text.Quoted()}.{name.Hint(known)}"))
        {
            Place = name.Place,
            Correction = name.Text.Length <= Limits.NameLength ? Spelling.Guess(name.Text, known) : null,
        };

    public static string AsOneOf(this Node node, IReadOnlyList<string> known, string kind)
    {
        ScalarNode name = node.AsScalar($"the {kind}");
        return name.Find(known) ?? throw name.Unknown($"there is no {kind}", known);
    }

    /// <summary>Runs a step that interprets this node, and gives any fault in it the node's place.</summary>
    public static T Interpret<T>(this Node node, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (DefinitionException fault)
        {
            throw node.Locate(fault);
        }
    }

    public static InputException Locate(this Node node, DefinitionException fault) =>
        node is ScalarNode { IsBare: true } && fault.Position is int offset
            ? (node.Place with { Column = node.Place.Column + offset }).Error(fault.Message)
            : node.Error(fault.Message);

    /// <summary>Keys and values at every depth.</summary>
    public static IEnumerable<ScalarNode> Scalars(this Node node) => node switch
    {
        ListNode list => list.Items.SelectMany(Scalars),
        MapNode map => map.Entries.SelectMany(entry => Scalars(entry.Value).Prepend(entry.Key)),
        _ => [(ScalarNode)node],
    };

    private static string Describe(Node node) => node switch
    {
        { IsEmpty: true } => "empty",
        ScalarNode scalar => scalar.Text.Quoted(),
        ListNode => "a list",
        _ => "a mapping",
    };
}
