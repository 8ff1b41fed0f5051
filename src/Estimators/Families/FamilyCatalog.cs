using SimFarm.Estimators.Families.BuiltIn;

namespace SimFarm.Estimators.Families;

internal static class FamilyCatalog
{
    public static IReadOnlyList<FamilyDefinition> All { get; } =
    [
        Exponential.Definition,
        Power.Definition,
        LinearFailureRate.Definition,
        InvertedExponentiatedExponential.Definition,
        InvertedExponentiatedRayleigh.Definition,
        InvertedExponentiatedPareto.Definition,
        Weibull.Definition,
        InverseWeibull.Definition,
        LogLogistic.Definition,
        Lognormal.Definition,
        Gamma.Definition,
        Pareto.Definition,
        Rayleigh.Definition,
        Gompertz.Definition,
        Lomax.Definition,
        BurrXii.Definition,
        Lindley.Definition,
        Chen.Definition,
        Kumaraswamy.Definition,
        HalfLogistic.Definition,
        ExponentiatedExponential.Definition,
        ExponentiatedWeibull.Definition,
    ];

    /// <summary>Ignores case, spaces, hyphens and underscores, so "Burr XII" and "log-normal" are found too.</summary>
    public static FamilyDefinition? Find(string nameOrAlias)
    {
        var wanted = Squeeze(nameOrAlias);
        return All.FirstOrDefault(family => family.Spellings.Any(name => Squeeze(name) == wanted));
    }

    private static string Squeeze(string name) => string.Concat(name.Where(c => c is not (' ' or '-' or '_'))).ToUpperInvariant();
}
