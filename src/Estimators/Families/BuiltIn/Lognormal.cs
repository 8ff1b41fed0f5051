namespace SimFarm.Estimators.Families.BuiltIn;

internal static class Lognormal
{
    public static FamilyDefinition Definition { get; } = new(
        "lognormal",
        [new("meanlog", Domain.Real), new("sdlog")],
        FamilyForm.Cdf,
        "pnorm((log(x) - meanlog) / sdlog)")
    {
        Aliases = ["lnorm"],
        Description = "The logarithm of the lifetime is normal, with the parameters of R's plnorm.",
    };
}
