namespace SimFarm.Estimators.Families.BuiltIn;

internal static class BurrXii
{
    public static FamilyDefinition Definition { get; } = new(
        "burr-xii",
        [new("c"), new("k")],
        FamilyForm.Survival,
        "(1 + x^c)^(-k)")
    {
        Aliases = ["burr", "burr-12"],
        Description = "Burr's twelfth law in its two-parameter form, which has no scale.",
        Label = "Burr XII",
        Citation = "Burr, 1942",
    };
}
