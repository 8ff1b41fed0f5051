namespace SimFarm.Estimators.Families.BuiltIn;

/// <summary>The logarithm of the lifetime is normal, with the parameters of R's plnorm.</summary>
internal static class Lognormal
{
    public static FamilyDefinition Definition { get; } = new(
        "lognormal",
        [new("meanlog", Domain.Real), new("sdlog")],
        FamilyForm.Cdf,
        "pnorm((log(x) - meanlog) / sdlog)")
    {
        Aliases = ["lnorm"],
    };
}
