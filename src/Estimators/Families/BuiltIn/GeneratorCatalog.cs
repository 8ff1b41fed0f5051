namespace SimFarm.Estimators.Families;

internal static class GeneratorCatalog
{
    // The root that solves the transmuted law's quadratic, as a sum of positive terms.
    private const string Root = "sqrt((1 + lambda)^2 * (1 - p) + (1 - lambda)^2 * p)";

    public static IReadOnlyList<Generator> All { get; } =
    [
        new("exponentiated", [new("a")], FamilyForm.Cdf, "G^a")
        {
            Description = "A power of the cdf: for a whole a, the largest of a lifetimes.",
            Citation = "Gupta, Gupta and Gupta, 1998",
        },
        new("kumaraswamy", [new("a"), new("b")], FamilyForm.Cdf, "1 - (1 - G^a)^b")
        {
            Description = "Kumaraswamy's law, applied to the cdf.",
            Label = "Kumaraswamy",
            Citation = "Cordeiro and de Castro, 2011",
        },
        new("beta", [new("a"), new("b")], FamilyForm.Cdf, "pbeta(G, a, b)")
        {
            Description = "The beta law, applied to the cdf: for whole a and b, an order statistic.",
            Citation = "Eugene, Lee and Famoye, 2002",
        },
        new("marshall-olkin", [new("a")], FamilyForm.Survival, "a * (1 - G) / (G + a * (1 - G))")
        {
            Odds = "a * p / (1 - p)",
            Description = "The odds of survival are a times the baseline's.",
            Label = "Marshall-Olkin",
            Citation = "Marshall and Olkin, 1997",
        },
        new("transmuted", [Parameter.Within("lambda", -1, 1)], FamilyForm.Cdf, "(1 + lambda) * G - lambda * G^2")
        {
            Odds = $"p / (1 - p) * (1 - lambda + {Root}) / (1 + lambda + {Root})",
            Description = "A mixture of the smaller and the larger of two lifetimes.",
            Citation = "Shaw and Buckley, 2009",
        },
        new("alpha-power", [new("a")], FamilyForm.Cdf, "(a^G - 1) / (a - 1)")
        {
            Smooth = new(
                "G * exprel(G * log(a)) / exprel(log(a))",
                "(1 - G) * exprel(-(1 - G) * log(a)) / exprel(-log(a))",
                "a^G / exprel(log(a))"),
            Odds = "a * p / (1 - p) * exprel(log(p + (1 - p) / a)) / exprel(log(1 - p + a * p))",
            Description = "The density is the baseline's times a^G. At a = 1 it is the baseline.",
            Citation = "Mahdavi and Kundu, 2017",
        },
        new("odd-log-logistic", [new("a")], FamilyForm.Cdf, "G^a / (G^a + (1 - G)^a)")
        {
            Odds = "(p / (1 - p))^(1 / a)",
            Description = "The odds of failure are a power of the baseline's.",
            Label = "odd log-logistic",
            Citation = "Gleaton and Lynch, 2006",
        },
        new("topp-leone", [new("a")], FamilyForm.Cdf, "(1 - (1 - G)^2)^a")
        {
            Description = "Topp and Leone's law, applied to the cdf.",
            Label = "Topp-Leone",
            Citation = "Al-Shomrani and others, 2016",
        },
        new("inverse", [], FamilyForm.Survival, "G(1 / x)")
        {
            Kind = GeneratorKind.OfTime,
            Aliases = ["inverted"],
            Description = "The law of 1 / X.",
        },
        new("truncated", [], FamilyForm.Cdf, "(G - G(lower)) / (G(upper) - G(lower))")
        {
            Kind = GeneratorKind.OfSupport,
            Description = "The baseline, given that it lies between the ends of `support: [lower, upper]`.",
        },
    ];
}
