namespace SimFarm.Estimators.Families.BuiltIn;

internal static class ExponentiatedExponential
{
    public static FamilyDefinition Definition { get; } = new(
        "exponentiated-exponential",
        [new("alpha"), new("lambda")],
        FamilyForm.Cdf,
        "(1 - exp(-lambda * x))^alpha")
    {
        Aliases = ["generalized-exponential", "generalised-exponential"],
        Description = "For whole alpha, the largest of alpha exponential lifetimes of rate lambda.",
        Label = "exponentiated exponential",
        Citation = "Gupta and Kundu, 1999",
    };
}
