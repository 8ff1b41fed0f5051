using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;

namespace SimFarm.SimRunner.Engine;

/// <summary>What sets a cell apart, under the names of the summary's columns.</summary>
internal static class CellDesign
{
    public static KeyValuePair<string, object>[] Of(Study study, Cell cell)
    {
        var (source, theta, plan, _) = cell.Experiment;
        List<KeyValuePair<string, object>> design = [new("family", study.Model.Name)];
        if (study.Generator.Key != study.Model.Key)
        {
            design.Add(new("generator", source.Name));
        }

        design.Add(new("scheme", plan.SchemeName));
        design.AddRange(plan.Columns);
        var next = 0;
        foreach (var parameter in source.Declared)
        {
            var value = source.Fixed.TryGetValue(parameter.Name, out var known) ? known : theta[next++];
            design.Add(new(FormulaName.TruePrefix + parameter.Name, value));
        }

        design.AddRange(cell.Sweep.Select(value => new KeyValuePair<string, object>(value.Key, value.Value)));
        return [.. design];
    }
}
