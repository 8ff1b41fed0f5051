using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>One of the `targets`, parsed once and bound to each cell's numbers, if it names any.</summary>
internal sealed class TargetSection(ScalarNode node, Model family)
{
    // The first cell fills these, before CellCheck lets other threads at the rest.
    private Formula? formula;
    private Target? sameInEveryCell;

    public Target Bind(IReadOnlyDictionary<string, double> scope) => sameInEveryCell ?? node.Interpret(() =>
    {
        Target target = Target.Bind(formula ??= Formula.Parse(node.Text.Trim()), family, scope);
        return target is Estimand { NamedNumbers: [] } ? sameInEveryCell = target : target;
    });
}
