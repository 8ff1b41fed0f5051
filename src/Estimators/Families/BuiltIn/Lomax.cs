namespace SimFarm.Estimators.Families.BuiltIn;

internal static class Lomax
{
    public static FamilyDefinition Definition { get; } = new(
        "lomax",
        [new("shape"), new("scale")],
        FamilyForm.Survival,
        "(1 + x / scale)^(-shape)")
    {
        Aliases = ["pareto-2"],
        Description = "Pareto's law of the second kind: a gamma mixture of exponentials.",
        Label = "Lomax",
        Citation = "Lomax, 1954",
    };
}
