using System.Globalization;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Targets;

/// <summary>Which summary of the posterior of g a loss asks for.</summary>
internal enum Summary
{
    Mean,

    /// <summary>ln E[exp(k·g)] / k.</summary>
    ExponentialMean,

    /// <summary>E[g^k]^(1/k).</summary>
    PowerMean,
    Median,
}

/// <param name="Order">The k of an exponential or power mean.</param>
internal sealed record Loss(string Text, Summary Summary, double Order = 0)
{
    public static Loss Squared { get; } = new("squared", Summary.Mean);

    public string Key => string.Create(CultureInfo.InvariantCulture, $"{Summary}({Order:R})");

    public static Loss Parse(string text, IReadOnlyDictionary<string, double> scope)
    {
        Call call = Call.Parse(text);
        LossKind kind = call.Choose(LossCatalog.All, loss => loss.Name, "loss");
        double[] arguments = call.Bind(kind.Arguments, scope);
        return arguments is [0]
            ? throw call.Error($"in {kind.Usage}, {kind.Arguments[0]} cannot be 0.")
            : new(text.Trim(), kind.Summary, kind.Order(arguments));
    }
}

internal sealed record LossKind(
    string Name, string[] Arguments, string Description, Summary Summary, Func<double[], double> Order)
{
    public string Usage => Call.Usage(Name, Arguments);
}

internal static class LossCatalog
{
    public static IReadOnlyList<LossKind> All { get; } =
    [
        new("squared", [], "the posterior mean, E[g]", Summary.Mean, _ => 0),
        new("linex", ["c"], "−ln E[exp(−c·g)] / c", Summary.ExponentialMean, a => -a[0]),
        new("entropy", ["q"], "E[g^−q]^(−1/q)", Summary.PowerMean, a => -a[0]),
        new("absolute", [], "the posterior median", Summary.Median, _ => 0),
        new("precautionary", [], "√E[g²]", Summary.PowerMean, _ => 2),
    ];
}
