namespace SimFarm.Estimators.Families.BuiltIn;

internal static class Gompertz
{
    public static FamilyDefinition Definition { get; } = new(
        "gompertz",
        [new("shape"), new("rate")],
        FamilyForm.CumulativeHazard,
        "rate / shape * (exp(shape * x) - 1)")
    {
        Description = "The hazard rate·exp(shape·x).",
        Label = "Gompertz",
        Citation = "Gompertz, 1825",
    };
}
