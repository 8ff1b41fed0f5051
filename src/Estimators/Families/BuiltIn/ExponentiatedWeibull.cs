namespace SimFarm.Estimators.Families.BuiltIn;

internal static class ExponentiatedWeibull
{
    public static FamilyDefinition Definition { get; } = new(
        "exponentiated-weibull",
        [new("alpha"), new("shape"), new("scale")],
        FamilyForm.Cdf,
        "(1 - exp(-(x / scale)^shape))^alpha")
    {
        Description = "A power of the Weibull cdf. Its hazard can be monotone, unimodal or bathtub-shaped.",
        Label = "exponentiated Weibull",
        Citation = "Mudholkar and Srivastava, 1993",
    };
}
