using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>One point of `theta`. Its values may be formulas of the sweep names.</summary>
internal sealed class ThetaSection(Node node, Model family, Quantity[] values)
{
    public Node Node => node;

    /// <summary>Null without names.</summary>
    public static string? Example(IEnumerable<string> free) =>
        free.Select(name => $"{name}: 1").Listed() is [_, ..] values ? $"{{{values}}}" : null;

    public static IReadOnlyList<ThetaSection> Read(Node section, Model family)
    {
        // The one parameter of a family needs no name.
        if (family.Parameters is [Parameter only] && !section.OneOrMany().Any(item => NamesParameters(item, family)))
        {
            return GridAxis.Read(section, only.Name).Map(value => new ThetaSection(value.Node, family, [value]));
        }

        var entries = new List<IReadOnlyList<ThetaSection>>();
        int count = 0;
        foreach (Node entry in section.AsItems("values of theta", Limits.Cells))
        {
            Fields fields =
                Fields.Of(entry, [.. family.Declared.Select(p => p.Name)], $"theta for {family.Name.Quoted()}");
            CheckFixed(fields, family);
            IReadOnlyList<Quantity>[] axes =
                [.. family.Parameters.ReadEach(p => GridAxis.Read(fields.Require(p.Name), p.Name))];
            entries.Add(GridAxis.Cross(axes, entry.Place).Map(point => new ThetaSection(entry, family, point)));
            count = GridAxis.CheckCells(count + entries[^1].Count, entry.Place);
        }

        return ComputedList.Chain(entries);
    }

    public double[] Bind(IReadOnlyDictionary<string, double>? scope) =>
        [.. family.Parameters.Zip(values).ReadEach(pair =>
            ParameterSection.CheckDomain(pair.First, pair.Second.Evaluate(pair.First.Name, scope), pair.Second.Node))];

    private static bool NamesParameters(Node item, Model family) => item is MapNode map && map.Entries.Any(
        entry => entry.Key.Find(GridAxis.RangeKeys) is null || entry.Key.Text == family.Parameters[0].Name);

    private static void CheckFixed(Fields fields, Model family)
    {
        foreach ((string name, double value) in family.Fixed)
        {
            if (fields[name] is { } repeated
                && (repeated is not ScalarNode || Quantity.ReadConstant(repeated, name) != value))
            {
                throw repeated.Error($"{name} is fixed at {value}, so it cannot take another value here.");
            }
        }
    }
}
