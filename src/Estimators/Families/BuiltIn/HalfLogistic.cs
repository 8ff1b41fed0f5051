namespace SimFarm.Estimators.Families.BuiltIn;

internal static class HalfLogistic
{
    public static FamilyDefinition Definition { get; } = new(
        "half-logistic",
        [new("scale")],
        FamilyForm.Survival,
        "2 / (1 + exp(x / scale))")
    {
        Quantile = "scale * log(1 + 2 * p / (1 - p))",
        Description = "The absolute value of a logistic variable.",
    };
}
