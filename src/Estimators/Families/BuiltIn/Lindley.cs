namespace SimFarm.Estimators.Families.BuiltIn;

internal static class Lindley
{
    public static FamilyDefinition Definition { get; } = new(
        "lindley",
        [new("theta")],
        FamilyForm.CumulativeHazard,
        "theta * x - log(1 + theta * x / (1 + theta))")
    {
        Description = "A mixture of an exponential and a gamma of shape 2, both of rate theta, in the ratio theta : 1.",
        Label = "Lindley",
        Citation = "Lindley, 1958",
    };
}
