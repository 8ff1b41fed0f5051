namespace SimFarm.Estimators.Families.BuiltIn;

internal static class InvertedExponentiatedPareto
{
    public static FamilyDefinition Definition { get; } = new(
        "inverted-exponentiated-pareto",
        [new("alpha"), new("lambda")],
        FamilyForm.Survival,
        "(1 - exp(-lambda * log(1 + 1 / x)))^alpha")
    {
        Aliases = ["iep"],
        Description = "The law of 1/Y for an exponentiated Pareto Y. It has no scale parameter.",
        Label = "inverted exponentiated Pareto",
        Citation = "Ghitany, Tuan and Balakrishnan, 2014",
    };
}
