namespace SimFarm.Estimators.Families.BuiltIn;

/// <summary>The law of 1/Y for an exponentiated Rayleigh (Burr X) Y.</summary>
internal static class InvertedExponentiatedRayleigh
{
    public static FamilyDefinition Definition { get; } = new(
        "inverted-exponentiated-rayleigh",
        [new("alpha"), new("lambda")],
        FamilyForm.Survival,
        "(1 - exp(-lambda / x^2))^alpha")
    {
        Aliases = ["ier", "inverted-burr-x"],
    };
}
