using System.Globalization;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Targets;

/// <summary>Reads the groups, causes and steps that a target names as its last arguments.</summary>
internal static class LawChoice
{
    /// <summary>
    /// Splits a call into its first <paramref name="numbers"/> arguments and the law that the others name.
    /// </summary>
    public static (Call Call, Selection Selection) Split(Model model, Call call, int numbers)
    {
        int own = model.Definition.Parts.Any() ? Math.Min(numbers, call.Arguments.Count) : call.Arguments.Count;
        return (call with { Arguments = [.. call.Arguments.Take(own)] }, Read(model, call.Arguments.Skip(own)));
    }

    public static Selection Read(Model model, IEnumerable<Syntax> names)
    {
        ModelDefinition definition = model.Definition;
        Selection selection = default;
        foreach (Syntax syntax in names)
        {
            string text = Spell(syntax) ?? throw syntax.Error("expected the name of a group, cause or step.");
            selection = (Find(definition.Groups), Find(definition.Causes), Find(definition.Steps)) switch
            {
                ({ } group, _, _) when selection.Group is null => selection with { Group = group },
                (_, { } cause, _) when selection.Cause is null => selection with { Cause = cause },
                (_, _, { } step) when selection.Step is null => selection with { Step = step },
                (null, null, null) => throw syntax.Error(definition.Parts.Any()
                    ? $"unknown {Kinds(definition)} '{text}'."
                        + $"{Spelling.Hint(text, definition.Parts.Select(part => part.Name))}"
                    : $"unknown group '{text}'. The model has no 'groups' or 'causes'."),
                _ => throw syntax.Error(
                    $"'{text}' is one name too many. A target takes one group, one cause and one step."),
            };

            string? Find(IEnumerable<Part> parts) =>
                parts.FirstOrDefault(part => Names.Normalize(part.Name) == text)?.Name;
        }

        return selection;
    }

    public static bool IsName(Model model, Syntax syntax) =>
        Spell(syntax) is { } text && model.Definition.Parts.Any(part => Names.Normalize(part.Name) == text);

    /// <summary>The law, and its group. Where only one group is tested, it need not be named.</summary>
    public static (Law Law, Group Group) Resolve(Model model, Selection selection, Call call)
    {
        // The groups that are made from a column of the data have names such as "volts = 30".
        string[] typable = [.. model.Groups.Select(one => one.Name).Where(one => !one.Contains('='))];
        Group group = selection.Group is { } name
            ? model.Groups.FirstOrDefault(one => one.Name == name)
                ?? throw call.Error($"the model has no group '{name}'.")
            : model.TestedGroups is [Group only] ? only
            : throw call.Error($"{call.Name} needs a group as its last argument. " + (typable.Length > 0
                ? $"Choose from {string.Join(", ", typable)}."
                : "Add one that has 'tested: false' and a value for each column that the model uses."));
        Law law = model.Find(selection with { Group = group.Name.Length > 0 ? group.Name : null })
            ?? throw call.Error($"the group '{group.Name}' is not tested, so it has no steps.");
        return group.IsTested && model.Laws[group.FirstLaw].VariesByRow
            ? throw call.Error(
                $"{call.Name} differs from row to row of the data. Name a group that has 'tested: false' "
                + $"and a value for {string.Join(" and ", model.Definition.Covariates.Select(column => column.Name))}.")
            : (law, group);
    }

    private static string Kinds(ModelDefinition definition) => string.Join(" or ", new[]
    {
        definition.Groups.Count > 0 ? "group" : null,
        definition.Causes.Count > 0 ? "cause" : null,
        definition.Steps.Count > 0 ? "step" : null,
    }.OfType<string>());

    /// <summary>A formula reads the names 150 and high-load as arithmetic.</summary>
    private static string? Spell(Syntax syntax) => syntax switch
    {
        Syntax.Name name => name.Text,
        Syntax.Number number => number.Value.ToString(CultureInfo.InvariantCulture),
        Syntax.Application { Function: "-", Arguments: [var left, var right] }
            when (Spell(left), Spell(right)) is ({ } a, { } b) => $"{a}-{b}",
        _ => null,
    };
}
