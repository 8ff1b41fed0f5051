namespace SimFarm.Estimators.Families.BuiltIn;

internal static class Exponential
{
    public static FamilyDefinition Definition { get; } = new(
        "exponential",
        [new("scale")],
        FamilyForm.Survival,
        "exp(-x / scale)")
    {
        Aliases = ["exp"],
        Description = "A constant hazard. The scale is the mean.",
    };
}
