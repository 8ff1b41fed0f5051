using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Targets;

/// <param name="Order">The <see cref="Loss.Order"/>, from the values of the arguments.</param>
internal sealed record LossKind(string Name, string[] Arguments, Summary Summary, Func<double[], double> Order)
    : CatalogEntry(Name)
{
    public string Usage => Call.Usage(Name, Arguments);
}

internal static class LossCatalog
{
    public static IReadOnlyList<LossKind> All { get; } =
    [
        new("squared", [], Summary.Mean, _ => 0)
        {
            Description = "the posterior mean, E[g]",
            Label = "Squared",
            Phrase = "squared-error",
        },
        new("linex", ["c"], Summary.ExponentialMean, a => -a[0])
        {
            Description = "−ln E[exp(−c·g)] / c",
            Label = "LINEX",
            Citation = "Varian, 1975",
        },
        new("entropy", ["q"], Summary.PowerMean, a => -a[0])
        {
            Aliases = ["general-entropy"],
            Description = "E[g^−q]^(−1/q)",
            Label = "Entropy",
            Phrase = "general entropy",
            Citation = "Calabria and Pulcini, 1996",
        },
        new("absolute", [], Summary.Median, _ => 0)
        {
            Description = "the posterior median",
            Label = "Absolute",
            Phrase = "absolute-error",
        },
        new("precautionary", [], Summary.PowerMean, _ => 2)
        {
            Description = "√E[g²]",
            Label = "Precautionary",
            Phrase = "precautionary",
            Citation = "Norstrom, 1996",
        },
    ];
}
