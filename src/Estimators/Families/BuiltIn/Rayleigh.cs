namespace SimFarm.Estimators.Families.BuiltIn;

/// <summary>A hazard proportional to time. The scale is the mode.</summary>
internal static class Rayleigh
{
    public static FamilyDefinition Definition { get; } = new(
        "rayleigh",
        [new("scale")],
        FamilyForm.Survival,
        "exp(-x^2 / (2 * scale^2))");
}
