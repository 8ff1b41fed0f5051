namespace SimFarm.Estimators.Families.BuiltIn;

/// <summary>A constant hazard. The scale is the mean.</summary>
internal static class Exponential
{
    public static FamilyDefinition Definition { get; } = new(
        "exponential",
        [new("scale")],
        FamilyForm.Survival,
        "exp(-x / scale)")
    {
        Aliases = ["exp"],
    };
}
