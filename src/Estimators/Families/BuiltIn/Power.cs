namespace SimFarm.Estimators.Families.BuiltIn;

internal static class Power
{
    public static FamilyDefinition Definition { get; } = new(
        "power",
        [new("alpha"), new("sigma")],
        FamilyForm.Cdf,
        "(x / sigma)^alpha")
    {
        Upper = "sigma",
        Aliases = ["power-function"],
        Description = "The power function law. The parameter sigma is the end of the support.",
    };
}
