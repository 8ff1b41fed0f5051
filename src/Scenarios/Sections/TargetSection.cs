using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>One of the `targets`, parsed once and bound to each cell's numbers, if it names any.</summary>
/// <param name="Name">The user's own, if it has one.</param>
internal sealed record TargetSection(ScalarNode Node, string? Name = null)
{
    // The first cell fills these, before CellCheck lets other threads at the rest.
    private Formula? formula;
    private Estimand? sameInEveryCell;

    /// <summary>Each item is a formula, or a mapping from names to formulas.</summary>
    public static List<TargetSection> Read(Node list, List<string> notes)
    {
        TargetSection[] all = [.. list.AsItems("targets").SelectMany(item => item is MapNode { Entries: [_, ..] } map
            ? map.Entries.Select(entry => new TargetSection(
                entry.Value.AsScalar($"the target {entry.Key.Text.Quoted()}"), entry.Key.AsLabel("a target's name")))
            : [new TargetSection(item.AsScalar("each of the targets"))]).SelectMany(ForEachValue)];
        if (all.Length > Limits.ListedItems)
        {
            throw list.Error($"there are more targets than the limit of {Limits.ListedItems:N0}.");
        }

        var distinct = new OrderedDictionary<string, TargetSection>();
        foreach (TargetSection target in all)
        {
            string label = target.Name ?? target.Node.Text;
            if (!distinct.TryAdd(Compact(label), target))
            {
                notes.Add(Compact(distinct[Compact(label)].Node.Text) == Compact(target.Node.Text)
                    ? target.Node.Place.Note($"{label.Quoted()} is listed twice; it counts once.")
                    : throw target.Node.Error($"two targets are named {label.Quoted()}. Give each its own name."));
            }
        }

        return [.. distinct.Values];

        static string Compact(string text) => text.Replace(" ", "", StringComparison.Ordinal);
    }

    public Target Bind(IReadOnlyDictionary<string, double> scope, Model model) =>
        sameInEveryCell is { } known && known.Model == model ? known : BindAnew(scope, model);

    /// <summary>A name is followed by the values, so that each target has its own.</summary>
    private static IEnumerable<TargetSection> ForEachValue(TargetSection target) => ListArguments.Expand(target.Node)
        .Select(one => new TargetSection(
            one.Call, target.Name is null || one.Values is [] ? target.Name : $"{target.Name}({one.Values.Listed()})"));

    private Target BindAnew(IReadOnlyDictionary<string, double> scope, Model model) => Node.Interpret(() =>
    {
        Target target = Target.Bind(formula ??= Formula.Parse(Node.Text.Trim()), model, scope, Name);
        return target is Estimand { NamedNumbers: [] } fixedOne ? sameInEveryCell = fixedOne : target;
    });
}
