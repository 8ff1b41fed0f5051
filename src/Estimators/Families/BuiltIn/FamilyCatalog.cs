using SimFarm.Estimators.Families.BuiltIn;

namespace SimFarm.Estimators.Families;

internal static class FamilyCatalog
{
    /// <summary>The continuous ones.</summary>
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

    public static IReadOnlyList<FamilyDefinition> WithDiscrete { get; } = [.. All, .. DiscreteFamilies.All];

    public static FamilyDefinition? Find(string nameOrAlias) => WithDiscrete.Spelled(nameOrAlias);
}
