namespace SimFarm.Estimators.Families.BuiltIn;

internal static class LinearFailureRate
{
    public static FamilyDefinition Definition { get; } = new(
        "linear-failure-rate",
        [new("alpha", Domain.NonNegative), new("beta", Domain.NonNegative)],
        FamilyForm.Survival,
        "exp(-alpha * x - beta * x^2 / 2)")
    {
        Quantile = "-2 * log(1 - p) / (alpha + sqrt(alpha^2 - 2 * beta * log(1 - p)))",
        Aliases = ["lfr", "linear-hazard", "linear-exponential"],
        Description = "The hazard alpha + beta·x. It is exponential at beta = 0 and Rayleigh at alpha = 0.",
        Label = "linear failure rate",
    };
}
