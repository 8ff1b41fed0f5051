using SimFarm.Estimators;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Priors;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>The `e-bayes` or `hierarchical` of one prior.</summary>
internal sealed class HyperpriorSection
{
    private readonly (string Name, Marginal Marginal, MapEntry Entry)[] parts;

    private HyperpriorSection(Node node, string key)
    {
        AveragesEstimates = key == PriorKeys.EBayes;
        parts = [.. node.AsMap($"'{key}'").Entries.Select(entry => (
            Names.Normalize(entry.Key.Text),
            entry.Value.Interpret(() => Marginal.Parse(entry.Value.AsScalar($"the prior of {entry.Key.Text}").Text)),
            entry))];
        if (parts.Length is 0 or > Expectation.MostHyperparameters
            || parts.DistinctBy(part => part.Name).Count() < parts.Length)
        {
            throw node.Error($"'{key}' takes 1 to {Expectation.MostHyperparameters} different hyperparameters, "
                + "each with its prior, such as {a: beta(2, 3), b: uniform(0, 4)}.");
        }
    }

    /// <summary>Or else the prior.</summary>
    public bool AveragesEstimates { get; }

    public IEnumerable<string> NamesUsed => parts.SelectMany(part => part.Marginal.Names);

    public string Remark => (AveragesEstimates ? "with the estimates (E-Bayes)" : "with the prior (hierarchical Bayes)")
        + $" averaged over {string.Join(" and ", parts.Select(part => $"{part.Name} ~ {part.Marginal.Text}"))}";

    public static HyperpriorSection? Read(Node? expected, Node? layered) => (expected, layered) switch
    {
        (null, null) => null,
        (_, null) => new(expected, PriorKeys.EBayes),
        (null, _) => new(layered, PriorKeys.Hierarchical),
        _ => throw layered.Error(
            $"a prior takes '{PriorKeys.EBayes}' or '{PriorKeys.Hierarchical}', not both. Make two priors of it."),
    };

    public void CheckAllAreIn(string[] used)
    {
        foreach ((string name, _, MapEntry entry) in parts.Where(part => !used.Contains(part.Name)))
        {
            throw entry.Key.Error($"no parameter's prior uses the hyperparameter {name.Quoted()}.");
        }
    }

    /// <summary>Those that are used.</summary>
    public (string Name, BoundMarginal Prior)[] Bind(IReadOnlyDictionary<string, double> scope, string[] used) =>
        [.. parts.Where(part => used.Contains(part.Name)).Select(part => (part.Name, part.Entry.Value.Interpret(() =>
            part.Marginal.Bind(new Parameter(part.Name, Domain.Real), scope) is { IsProper: true } prior
            && part.Marginal.JeffreysFactors == 0
                ? prior
                : throw new DefinitionException(
                    $"the prior of the hyperparameter {part.Name} must be proper, or there is no average over it."))))];
}
