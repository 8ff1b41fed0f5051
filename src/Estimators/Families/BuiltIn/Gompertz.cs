namespace SimFarm.Estimators.Families.BuiltIn;

/// <summary>The hazard rate·exp(shape·x).</summary>
internal static class Gompertz
{
    public static FamilyDefinition Definition { get; } = new(
        "gompertz",
        [new("shape"), new("rate")],
        FamilyForm.CumulativeHazard,
        "rate / shape * (exp(shape * x) - 1)");
}
