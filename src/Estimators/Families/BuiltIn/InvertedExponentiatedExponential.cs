namespace SimFarm.Estimators.Families.BuiltIn;

/// <summary>The law of 1/Y for an exponentiated exponential Y.</summary>
internal static class InvertedExponentiatedExponential
{
    public static FamilyDefinition Definition { get; } = new(
        "inverted-exponentiated-exponential",
        [new("alpha"), new("lambda")],
        FamilyForm.Survival,
        "(1 - exp(-lambda / x))^alpha")
    {
        Aliases = ["iee", "generalized-inverted-exponential"],
    };
}
