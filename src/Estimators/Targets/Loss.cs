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
        Call call = Call.Parse(text, LossCatalog.All.Spellings());
        LossKind kind = call.Choose(LossCatalog.All, "loss");
        double[] arguments = call.Bind(kind.Arguments, scope);
        return arguments is [0]
            ? throw call.Error($"in {kind.Usage}, {kind.Arguments[0]} cannot be 0.")
            : new(text.Trim(), kind.Summary, kind.Order(arguments));
    }
}
