using SimFarm.Estimators;

namespace SimFarm.Scenarios.Sections;

internal sealed record PriorKey(string Name, string Example) : CatalogEntry(Name);

/// <summary>What a prior may hold beside its parameters.</summary>
internal static class PriorKeys
{
    public const string Joint = "joint", EBayes = "e-bayes", Hierarchical = "hierarchical";

    public static IReadOnlyList<PriorKey> All { get; } =
    [
        new(Joint, "{shape: gamma(2, 1), scale: gamma(1, 0.05), joint: 1 / (shape + scale)}")
        {
            Description = "a further factor of the density, as a formula of the parameters",
        },
        new(EBayes, "{rate: gamma(a, b), e-bayes: {a: beta(2, 3), b: uniform(0, 4)}}")
        {
            Description = "priors of hyperparameters, over which each estimate is averaged",
        },
        new(Hierarchical, "{rate: gamma(a, b), hierarchical: {a: beta(2, 3), b: uniform(0, 4)}}")
        {
            Description = "priors of hyperparameters, over which the prior is averaged",
        },
    ];

    public static IEnumerable<string> Names => All.Select(key => key.Name);
}
