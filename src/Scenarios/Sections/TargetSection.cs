using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>One of the `targets`, parsed once and bound to each cell's numbers, if it names any.</summary>
internal sealed class TargetSection(ScalarNode node)
{
    // The first cell fills these, before CellCheck lets other threads at the rest.
    private Formula? formula;
    private Estimand? sameInEveryCell;

    public Target Bind(IReadOnlyDictionary<string, double> scope, Model model) =>
        sameInEveryCell is { } known && known.Model == model ? known : BindAnew(scope, model);

    private Target BindAnew(IReadOnlyDictionary<string, double> scope, Model model) => node.Interpret(() =>
    {
        Target target = Target.Bind(formula ??= Formula.Parse(node.Text.Trim()), model, scope);
        return target is Estimand { NamedNumbers: [] } fixedOne ? sameInEveryCell = fixedOne : target;
    });
}
