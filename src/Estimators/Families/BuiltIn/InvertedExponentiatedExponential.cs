namespace SimFarm.Estimators.Families.BuiltIn;

internal static class InvertedExponentiatedExponential
{
    public static FamilyDefinition Definition { get; } = new(
        "inverted-exponentiated-exponential",
        [new("alpha"), new("lambda")],
        FamilyForm.Survival,
        "(1 - exp(-lambda / x))^alpha")
    {
        Aliases = ["iee", "generalized-inverted-exponential"],
        Description = "The law of 1/Y for an exponentiated exponential Y.",
        Label = "inverted exponentiated exponential",
        Citation = "Abouammoh and Alshingiti, 2009",
    };
}
