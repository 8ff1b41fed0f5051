namespace SimFarm.Estimators.Families.BuiltIn;

internal static class LogLogistic
{
    public static FamilyDefinition Definition { get; } = new(
        "log-logistic",
        [new("shape"), new("scale")],
        FamilyForm.Survival,
        "1 / (1 + (x / scale)^shape)")
    {
        Aliases = ["fisk"],
        Description = "The odds of failure are a power of time. The scale is the median.",
    };
}
