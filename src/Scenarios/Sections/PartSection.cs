using SimFarm.Estimators;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>
/// Reads `let` and the entries of `groups`, `causes` and `steps`, and remembers where each formula stands.
/// </summary>
internal sealed class PartSection
{
    public const string Family = "family", Tested = "tested", Until = "until";

    /// <summary>What the column `cause` holds for a survivor and for a masked failure.</summary>
    public const string Censored = "censored", Unknown = "unknown";

    private readonly Dictionary<string, string> taken = [];

    /// <summary>The node of each part and formula.</summary>
    public Dictionary<object, Node> Nodes { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>Those that parts name for themselves.</summary>
    public List<FamilySection> Families { get; } = [];

    public Part ReadLet(Node? node)
    {
        var names = new OrderedDictionary<string, Formula>();
        foreach ((ScalarNode key, Node value) in node is null ? [] : Limited(node.AsMap("'let'"), "names in 'let'"))
        {
            Add(names, FormulaName.ReadName(key, "a formula"), key, value);
        }

        return new("let") { Names = names };
    }

    public IReadOnlyList<Part> ReadGroups(Node? node) => Read(node, "group");

    public IReadOnlyList<Part> ReadCauses(Node? node)
    {
        IReadOnlyList<Part> causes = Read(node, "cause");
        return causes.Count == 1 ? throw node!.Error("'causes' needs at least two, since they compete.")
            : causes.FirstOrDefault(cause => Keys.Fold(cause.Name) is Censored or Unknown) is { } reserved
                ? throw Nodes[reserved].Error(
                    $"a cause cannot be called {reserved.Name.Quoted()}, which in the data marks a unit without a "
                    + "known cause.")
            : causes;
    }

    public IReadOnlyList<Part> ReadSteps(Node? node)
    {
        IReadOnlyList<Part> steps = Read(node, "step");
        Part[] tested = [.. steps.Where(step => step.IsTested)];
        if (node is not null && tested.Length < 2)
        {
            throw node.Error(
                "'steps' needs at least two that are tested, such as {low: {until: 5}, high: {time-factor: k}}.");
        }

        foreach (Part step in steps)
        {
            bool isFollowed = step.IsTested && step != tested[^1];
            if (step.Names.TryGetValue(Part.End, out Formula? end) != isFollowed)
            {
                throw end is null
                    ? Nodes[step].Error(
                        $"the step {step.Name.Quoted()} needs '{Until}', the time at which the next begins.")
                    : Nodes[end].Error($"no step follows {step.Name.Quoted()}, so it has no '{Until}'. "
                        + "The censoring plan says when the test ends.");
            }
        }

        return steps;
    }

    private static IReadOnlyList<MapEntry> Limited(MapNode map, string what) => map.Entries.Count switch
    {
        0 => throw map.Error($"there are no {what}."),
        > Limits.ListedItems => throw map.Error($"there are more {what} than the limit of {Limits.ListedItems}."),
        _ => map.Entries,
    };

    private IReadOnlyList<Part> Read(Node? node, string kind) => node is null
        ? []
        : [.. Limited(node.AsMap($"'{kind}s'"), $"{kind}s").Select(entry => Read(entry.Key, entry.Value, kind))];

    private Part Read(ScalarNode title, Node body, string kind)
    {
        string name = title.AsLabel($"the name of a {kind}");
        if (!taken.TryAdd(Names.Normalize(name), kind))
        {
            throw title.Error($"{name.Quoted()} already names a {taken[Names.Normalize(name)]}.");
        }

        var names = new OrderedDictionary<string, Formula>();
        var part = new Part(name) { Names = names };
        foreach ((ScalarNode key, Node value) in body.IsEmpty ? [] : body.AsMap($"the {kind} {name.Quoted()}").Entries)
        {
            switch (key.Text.ToLowerInvariant())
            {
                case Family:
                    Families.Add(new(value));
                    part = part with { Family = Families[^1].Definition };
                    break;
                case Tested:
                    bool isTested = kind == "cause"
                        ? throw key.Error("every cause acts on the tested units, so it has no 'tested'.")
                        : value.AsTruth("'tested'");
                    part = part with { IsTested = isTested };
                    break;
                case Until when kind == "step":
                    Add(names, Part.End, key, value);
                    break;
                case (Part.TimeFactor or Part.HazardFactor) and var factor:
                    Add(names, factor, key, value);
                    break;
                default:
                    Add(names, FormulaName.ReadName(key, "a formula"), key, value);
                    break;
            }
        }

        Nodes[part] = title;
        return part;
    }

    private void Add(OrderedDictionary<string, Formula> names, string name, ScalarNode key, Node value)
    {
        ScalarNode scalar = value is ListNode
            ? throw value.Error(
                $"{key.Text.Quoted()} takes one number or formula. To vary it, give it a name in 'sweep'.")
            : value.AsScalar(key.Text.Quoted());
        string text = scalar.TryNumber() is double number ? FormattableString.Invariant($"{number:R}") : scalar.Text;
        Formula formula = value.Interpret(() => Formula.Parse(text));
        Nodes[formula] = names.TryAdd(name, formula) ? value : throw key.Error($"{key.Text.Quoted()} is given twice.");
    }
}
