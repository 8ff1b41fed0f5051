using System.Globalization;
using System.Text.RegularExpressions;
using SimFarm.Estimators.Censoring;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>One of the values given for a scheme's setting, still to be evaluated in a cell.</summary>
internal sealed partial record SettingChoice(
    SchemeSetting Setting, Node Node, Func<IReadOnlyDictionary<string, double>, SettingValue> Bind)
{
    /// <summary>What was typed, if it is a number or a formula.</summary>
    public Quantity? Quantity { get; private init; }

    private NumberList? List { get; init; }

    public static IReadOnlyList<SettingChoice> ReadAxis(SchemeSetting setting, Node node) => setting.Kind switch
    {
        SettingKind.Count or SettingKind.Time => Numbers(setting, node),
        SettingKind.Counts when setting.Part == RulePart.Removals && node is MapNode { Entries: [_, ..] } named =>
            [.. named.Entries.SelectMany(entry => Labelled(setting, entry))],
        SettingKind.Counts when node is ListNode list && list.Items.Any(item => item is ListNode || IsPattern(item)) =>
            [.. list.Items.Select(item => item is ListNode || IsPattern(item)
                ? Counts(setting, item)
                : throw item.Error(
                    $"'{setting.Name}' mixes single numbers with lists. Put each plan's values in their own [...]. "
                    + "In R, as.list() keeps a list of one value from becoming a number."))],
        SettingKind.Counts => [Counts(setting, node)],
        SettingKind.Numbers => node is ListNode { Items: [ListNode, ..] } lists
            ? [.. lists.Items.Select(item => NumberList(setting, item))]
            : [NumberList(setting, node)],
        _ => [.. node.AsItems($"values for {setting.Name}", Limits.Cells).Select(item => Text(setting, item))],
    };

    /// <param name="truth">Null where no parameter values are known.</param>
    public SettingValue ValueIn(IReadOnlyDictionary<string, double> scope, TrueLaws? truth)
    {
        return Setting.Kind switch
        {
            SettingKind.Time when Quantity?.Calls(TrueLaws.Function) == true =>
                WithQuantiles(Quantity).Evaluate(Setting.Name, scope),
            SettingKind.Numbers => new SettingValue.Numbers(List!.Evaluate(scope, WithQuantiles)),

            // A law, as in uniform(0, quantile(0.5)), is read by its scheme.
            SettingKind.Text when Bind(scope) is SettingValue.Text text => new SettingValue.Text(QuantileCall().Replace(
                text.Value,
                call => WithQuantiles(Quantity.Read(new ScalarNode(call.Value, Node.Place), Setting.Name))
                    .Evaluate(Setting.Name, scope).ToString("R", CultureInfo.InvariantCulture))),
            _ => Bind(scope),
        };

        Quantity WithQuantiles(Quantity value) =>
            value.Replacing(TrueLaws.Function, call => truth?.Quantile(call, scope)
                ?? throw call.Error("a quantile needs a true law, which real data lack. Give the time as a number."));
    }

    private static IEnumerable<SettingChoice> Labelled(SchemeSetting setting, MapEntry entry) =>
        entry.Value is MapNode || entry.Value.IsEmpty
            ? throw entry.Key.Error("each name needs its removals, as in {S1: first(20), S2: [5, 0*19]}.")
            : ReadAxis(setting, entry.Value).Select(
                choice => choice with { Bind = scope => choice.Bind(scope) with { Label = entry.Key.Text } });

    private static IReadOnlyList<SettingChoice> Numbers(SchemeSetting setting, Node node)
    {
        bool whole = setting.Kind == SettingKind.Count;
        IReadOnlyList<Quantity> values = GridAxis.Read(node, setting.Name, whole);

        // No other setting can make such a value valid, so it is an error even within a crossed list.
        if (values.FirstOrDefault(value => value.Variables.Count == 0 && !value.Calls(TrueLaws.Function)
            && value.Evaluate(setting.Name) <= 0) is { } wrong)
        {
            throw wrong.Node.Error($"{setting.Name} must be positive, but is {wrong.Evaluate(setting.Name)}.");
        }

        return values.Map(value => new SettingChoice(setting, value.Node, scope =>
            new SettingValue.Number(
                whole ? value.EvaluateWhole(setting.Name, scope) : value.Evaluate(setting.Name, scope)))
        {
            Quantity = value,
        });
    }

    private static SettingChoice Counts(SchemeSetting setting, Node node)
    {
        if (IsPattern(node))
        {
            return Text(setting, node);
        }

        var counts = new CountList(node, setting.Name);
        return new(setting, node, scope => new SettingValue.Counts(counts.Evaluate(scope)));
    }

    private static SettingChoice NumberList(SchemeSetting setting, Node node)
    {
        var numbers = new NumberList(node, setting.Name);
        return new(setting, node, scope => new SettingValue.Numbers(numbers.Evaluate(scope))) { List = numbers };
    }

    private static SettingChoice Text(SchemeSetting setting, Node node)
    {
        var text = new SettingValue.Text(node.AsScalar($"'{setting.Name}'").Text);
        return new(setting, node, _ => text);
    }

    private static bool IsPattern(Node node) => node is ScalarNode scalar && NamedPattern().IsMatch(scalar.Text);

    [GeneratedRegex(@"\b" + TrueLaws.Function + @" *\((?:[^()]|\([^()]*\))*\)")]
    private static partial Regex QuantileCall();

    // A call of anything but R's c, its rep or a function that gives whole numbers.
    // The scheme knows which patterns there are.
    [GeneratedRegex(
        @"^(first|last|middle|even|uniform|binomial)$"
        + @"|^(?!(c|rep|floor|ceiling|ceil|round|min|max|abs)\s*\()\p{L}[\w-]*\s*\(.*\)$")]
    private static partial Regex NamedPattern();
}
