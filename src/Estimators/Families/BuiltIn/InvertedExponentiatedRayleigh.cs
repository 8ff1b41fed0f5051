namespace SimFarm.Estimators.Families.BuiltIn;

internal static class InvertedExponentiatedRayleigh
{
    public static FamilyDefinition Definition { get; } = new(
        "inverted-exponentiated-rayleigh",
        [new("alpha"), new("lambda")],
        FamilyForm.Survival,
        "(1 - exp(-lambda / x^2))^alpha")
    {
        Aliases = ["ier", "inverted-burr-x"],
        Description = "The law of 1/Y for an exponentiated Rayleigh (Burr X) Y.",
        Label = "inverted exponentiated Rayleigh",
        Citation = "Ghitany, Tuan and Balakrishnan, 2014",
    };
}
