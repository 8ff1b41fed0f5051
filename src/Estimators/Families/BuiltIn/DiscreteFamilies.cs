namespace SimFarm.Estimators.Families.BuiltIn;

/// <summary>The built-in families on 0, 1, 2 and so on.</summary>
internal static class DiscreteFamilies
{
    public static IReadOnlyList<FamilyDefinition> All { get; } =
    [
        new("geometric", [new("prob", Domain.Unit)], FamilyForm.Survival, "(1 - prob)^(x + 1)")
        {
            Counting = Counting.Integers,
            Description = "Discrete, with a constant hazard and the parameter of R's pgeom.",
            Label = "geometric",
        },
        new("poisson", [new("lambda")], FamilyForm.Pmf, "exp(-lambda) * lambda^x / factorial(x)")
        {
            Counting = Counting.Integers,
            Description = "Discrete, with a variance equal to its mean.",
            Label = "Poisson",
        },
        new(
            "negative-binomial",
            [new("size"), new("prob", Domain.Unit)],
            FamilyForm.Pmf,
            "gamma(x + size) / (gamma(size) * factorial(x)) * prob^size * (1 - prob)^x")
        {
            Counting = Counting.Integers,
            Description = "Discrete, with a variance above its mean and the parameters of R's pnbinom.",
            Label = "negative binomial",
        },
        new("discrete-weibull", [new("q", Domain.Unit), new("beta")], FamilyForm.Survival, "q^((x + 1)^beta)")
        {
            Counting = Counting.Integers,
            Description = "Discrete, with a hazard that rises if beta is above 1 and falls if it is below.",
            Label = "discrete Weibull",
            Citation = "Nakagawa and Osaki, 1975",
        },
    ];
}
