using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Targets;

/// <param name="Create">From the values of the arguments. Null for the loss that takes another.</param>
internal sealed record LossKind(string Name, string[] Arguments, Func<double[], Loss>? Create) : CatalogEntry(Name)
{
    public string Usage => Call.Usage(Name, Arguments);

    public bool TakesZero { get; init; }

    /// <summary>With valid arguments.</summary>
    public string Example => Call.Usage(Name, [.. Arguments.Select(name => name == "loss" ? "squared" : "0.5")]);
}

internal static class LossCatalog
{
    public static IReadOnlyList<LossKind> All { get; } =
    [
        new("squared", [], _ => Loss.Squared)
        {
            Aliases = ["squared-error", "SEL", "SELF"],
            Description = "the posterior mean, E[g]",
            Label = "Squared",
            Phrase = "squared-error",
        },
        new("linex", ["c"], a => new("", Summary.ExponentialMean, -a[0]))
        {
            Aliases = ["LLF"],
            Description = "−ln E[exp(−c·g)] / c",
            Label = "LINEX",
            Citation = "Varian, 1975",
        },
        new("entropy", ["q"], a => Loss.PowerMean(-a[0]))
        {
            Aliases = ["general-entropy", "GEL", "GELF"],
            Description = "E[g^−q]^(−1/q)",
            Label = "Entropy",
            Phrase = "general entropy",
            Citation = "Calabria and Pulcini, 1996",
        },
        new("absolute", [], _ => new("", Summary.Median))
        {
            Aliases = ["absolute-error", "AEL", "AELF"],
            Description = "the posterior median",
            Label = "Absolute",
            Phrase = "absolute-error",
        },
        new("precautionary", [], _ => Loss.PowerMean(2))
        {
            Aliases = ["PLF"],
            Description = "√E[g²]",
            Label = "Precautionary",
            Phrase = "precautionary",
            Citation = "Norstrom, 1996",
        },
        new("quadratic", [], _ => Ratio(-1, -2))
        {
            Aliases = ["QLF"],
            Description = "E[1/g] / E[1/g²], for the loss (1 − estimate/g)²",
            Label = "Quadratic",
            Phrase = "quadratic",
        },
        new("log-squared", [], _ => Loss.PowerMean(0))
        {
            Aliases = ["squared-log", "SLEL", "SLELF"],
            Description = "exp E[ln g], for the loss (ln estimate − ln g)²",
            Label = "Log-squared",
            Phrase = "squared-log-error",
        },
        new("weighted-squared", [], _ => Loss.PowerMean(-1))
        {
            Aliases = ["WSEL", "WSELF"],
            Description = "1 / E[1/g], for the loss (estimate − g)² / g",
            Label = "Weighted squared",
            Phrase = "weighted squared-error",
        },
        new("degroot", [], _ => Ratio(2, 1))
        {
            Aliases = ["DLF"],
            Description = "E[g²] / E[g], for the loss (1 − g/estimate)²",
            Label = "DeGroot",
        },
        new("k-loss", [], _ => Ratio(1, -1))
        {
            Aliases = ["KLF"],
            Description = "√(E[g] / E[1/g]), for the loss (estimate − g)² / (estimate·g)",
            Label = "K-loss",
            Phrase = "K",
        },
        new("al-bayyati", ["c"], a => a[0] == 0 ? Loss.Squared : Ratio(a[0] + 1, a[0]))
        {
            TakesZero = true,
            Description = "E[g^(c+1)] / E[g^c], for the loss g^c·(estimate − g)²",
            Label = "Al-Bayyati",
        },
        new("balanced", ["w", "loss"], null)
        {
            Description = "that of the loss, under weight w on the MLE and 1 − w on the posterior",
            Label = "Balanced",
            Phrase = "balanced",
        },
    ];

    private static Loss Ratio(double upper, double lower) =>
        new("", Summary.PowerRatio, upper) { LowerOrder = lower };
}
