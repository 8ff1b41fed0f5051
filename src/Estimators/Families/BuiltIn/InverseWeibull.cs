namespace SimFarm.Estimators.Families.BuiltIn;

internal static class InverseWeibull
{
    public static FamilyDefinition Definition { get; } = new(
        "inverse-weibull",
        [new("shape"), new("scale")],
        FamilyForm.Cdf,
        "exp(-(x / scale)^(-shape))")
    {
        Aliases = ["frechet", "inverted-weibull"],
        Description = "The Fréchet law: that of 1/Y for a Weibull Y.",
        Label = "inverse Weibull",
    };
}
