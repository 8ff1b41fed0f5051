using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Priors;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>One named prior of `priors`, parsed once and bound to each cell's numbers.</summary>
internal sealed class PriorSection
{
    private const string UnnamedPrior = "prior";

    private readonly string name;
    private readonly (Parameter Parameter, Marginal Marginal, Node Node)[] marginals;

    private PriorSection(string name, Node node, Model family, IReadOnlyList<string> allowedNames)
    {
        this.name = name;
        Fields? fields = node is ScalarNode { IsEmpty: false } && family.Parameters.Count == 1
            ? null
            : Fields.Of(node, allowedNames, $"the prior {name.Quoted()}");
        marginals = [.. family.Parameters.Select(parameter =>
        {
            Node text = fields?.Require(parameter.Name, "gamma(2, 1)") ?? node;
            return (
                parameter,
                text.Interpret(() => Marginal.Parse(text.AsScalar($"the prior of {parameter.Name}").Text)),
                text);
        })];
    }

    /// <param name="allowedNames">The parameters of every family in the file, fixed ones included.</param>
    public static IReadOnlyList<PriorSection> Read(Node? node, Model family, IReadOnlyList<string> allowedNames)
    {
        if (node is null)
        {
            return [];
        }

        IReadOnlyList<MapEntry> entries = node.AsMap("'priors'").Entries;
        if (entries.Count > Limits.ListedItems)
        {
            throw node.Error($"there are more priors than the limit of {Limits.ListedItems}.");
        }

        // With a single prior, people leave out its name and start with the parameters.
        return entries.Any(entry => entry.Value is ScalarNode && entry.Key.Find(allowedNames) is not null)
            ? [new PriorSection(UnnamedPrior, node, family, allowedNames)]
            : [.. entries.Select(
                entry => new PriorSection(entry.Key.AsLabel("a prior's name"), entry.Value, family, allowedNames))];
    }

    public Prior Bind(IReadOnlyDictionary<string, double> scope) =>
        new(name, [.. marginals.Select(part => part.Node.Interpret(() => part.Marginal.Bind(part.Parameter, scope)))]);
}
