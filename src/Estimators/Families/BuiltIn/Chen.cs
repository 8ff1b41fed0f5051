namespace SimFarm.Estimators.Families.BuiltIn;

internal static class Chen
{
    public static FamilyDefinition Definition { get; } = new(
        "chen",
        [new("lambda"), new("beta")],
        FamilyForm.CumulativeHazard,
        "lambda * (exp(x^beta) - 1)")
    {
        Description = "The hazard is bathtub-shaped for beta below 1, and increasing otherwise.",
        Label = "Chen",
        Citation = "Chen, 2000",
    };
}
