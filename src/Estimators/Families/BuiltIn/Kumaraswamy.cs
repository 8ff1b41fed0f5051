namespace SimFarm.Estimators.Families.BuiltIn;

internal static class Kumaraswamy
{
    public static FamilyDefinition Definition { get; } = new(
        "kumaraswamy",
        [new("alpha"), new("beta")],
        FamilyForm.Survival,
        "(1 - x^alpha)^beta")
    {
        Upper = "1",
        Description = "A law on (0, 1) with much the same shapes as the beta law.",
        Label = "Kumaraswamy",
        Citation = "Kumaraswamy, 1980",
    };
}
