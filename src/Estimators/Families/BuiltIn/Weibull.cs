namespace SimFarm.Estimators.Families.BuiltIn;

internal static class Weibull
{
    public static FamilyDefinition Definition { get; } = new(
        "weibull",
        [new("shape"), new("scale")],
        FamilyForm.Survival,
        "exp(-(x / scale)^shape)")
    {
        Description = "A hazard that is a power of time, with the parameters of R's pweibull.",
        Label = "Weibull",
        Citation = "Weibull, 1951",
    };
}
