namespace SimFarm.Estimators.Families.BuiltIn;

/// <summary>With the parameters of R's pgamma; the mean is shape / rate.</summary>
internal static class Gamma
{
    public static FamilyDefinition Definition { get; } = new(
        "gamma",
        [new("shape"), new("rate")],
        FamilyForm.Cdf,
        "pgamma(rate * x, shape)");
}
