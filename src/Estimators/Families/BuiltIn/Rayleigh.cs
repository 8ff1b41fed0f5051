namespace SimFarm.Estimators.Families.BuiltIn;

internal static class Rayleigh
{
    public static FamilyDefinition Definition { get; } = new(
        "rayleigh",
        [new("scale")],
        FamilyForm.Survival,
        "exp(-x^2 / (2 * scale^2))")
    {
        Description = "A hazard proportional to time. The scale is the mode.",
        Label = "Rayleigh",
    };
}
