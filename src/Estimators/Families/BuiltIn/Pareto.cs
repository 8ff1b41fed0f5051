namespace SimFarm.Estimators.Families.BuiltIn;

/// <summary>Pareto's law of the first kind. The scale is the start of the support.</summary>
internal static class Pareto
{
    public static FamilyDefinition Definition { get; } = new(
        "pareto",
        [new("shape"), new("scale")],
        FamilyForm.Survival,
        "(scale / x)^shape")
    {
        Lower = "scale",
        Aliases = ["pareto-1"],
    };
}
