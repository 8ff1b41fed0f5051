namespace SimFarm.Estimators.Families.BuiltIn;

internal static class Gamma
{
    public static FamilyDefinition Definition { get; } = new(
        "gamma",
        [new("shape"), new("rate")],
        FamilyForm.Cdf,
        "pgamma(rate * x, shape)")
    {
        Description = "With the parameters of R's pgamma; the mean is shape / rate.",
    };
}
