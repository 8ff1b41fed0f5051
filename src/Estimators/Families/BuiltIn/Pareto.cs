namespace SimFarm.Estimators.Families.BuiltIn;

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
        Description = "Pareto's law of the first kind. The scale is the start of the support.",
        Label = "Pareto",
    };
}
