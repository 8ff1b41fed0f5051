namespace SimFarm.Estimators.Families.BuiltIn;

/// <summary>A power of the Weibull cdf. Its hazard can be monotone, unimodal or bathtub-shaped.</summary>
internal static class ExponentiatedWeibull
{
    public static FamilyDefinition Definition { get; } = new(
        "exponentiated-weibull",
        [new("alpha"), new("shape"), new("scale")],
        FamilyForm.Cdf,
        "(1 - exp(-(x / scale)^shape))^alpha");
}
