using System.Globalization;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Targets;

/// <summary>Which summary of the posterior of g a loss asks for.</summary>
internal enum Summary
{
    Mean,

    /// <summary>ln E[exp(k·g)] / k.</summary>
    ExponentialMean,

    /// <summary>E[g^k]^(1/k), which at k = 0 is exp E[ln g].</summary>
    PowerMean,

    /// <summary>The quantile at ½ + k.</summary>
    Median,

    /// <summary>(E[g^k] / E[g^j])^(1/(k − j)).</summary>
    PowerRatio,

    /// <summary>The value that minimises the posterior mean of a <see cref="LossFormula"/>.</summary>
    LeastRisk,

    /// <summary>The standard deviation. No loss has it as its estimate, but it is found as those are.</summary>
    Deviation,
}

/// <param name="Order">The k of the summary.</param>
internal sealed record Loss(string Text, Summary Summary, double Order = 0)
{
    public static Loss Squared { get; } = new("squared", Summary.Mean);

    public static Loss Deviation { get; } = new("", Summary.Deviation);

    /// <summary>The j of a ratio.</summary>
    public double LowerOrder { get; init; }

    /// <summary>The weight that a balanced loss puts on the MLE. The posterior has the rest.</summary>
    public double Balance { get; init; }

    public LossFormula? Formula { get; init; }

    public string Key => string.Create(CultureInfo.InvariantCulture, $"{Summary}({Order:R})")
        + (Summary == Summary.PowerRatio ? string.Create(CultureInfo.InvariantCulture, $"/{LowerOrder:R}") : "")
        + (Formula is null ? "" : $"{Formula.Value.Digest:x}")
        + (Balance == 0 ? "" : string.Create(CultureInfo.InvariantCulture, $"~{Balance:R}"));

    public static Loss PowerMean(double order) => new("", Summary.PowerMean, order);

    public static Loss Parse(string text, IReadOnlyDictionary<string, double> scope) =>
        Read(Call.ParseWith(text, LossCatalog.All.Spellings()), scope) with { Text = text.Trim() };

    /// <summary>Where its summary of a target must lie.</summary>
    public Bounds RangeFor(Bounds target) => Summary == Summary.Deviation ? Bounds.Positive : target;

    private static Loss Read(Syntax syntax, IReadOnlyDictionary<string, double> scope)
    {
        bool isNamed = syntax is Syntax.Application { Function: var name } && LossCatalog.All.Spelled(name) is not null;
        if (!isNamed && LossFormula.IsMeant(syntax))
        {
            return new("", Summary.LeastRisk) { Formula = new(syntax, scope) };
        }

        Call call = Call.From(syntax);
        LossKind kind = call.Choose(LossCatalog.All, "loss");
        return kind.Create is { } create ? create(Numbers(call, kind, scope)) : Balanced(call, kind, scope);
    }

    private static double[] Numbers(Call call, LossKind kind, IReadOnlyDictionary<string, double> scope) =>
        call.Bind(kind.Arguments, scope) is var numbers && numbers is [0] && !kind.TakesZero
            ? throw call.Error($"in {kind.Usage}, {kind.Arguments[0]} cannot be 0.")
            : numbers;

    private static Loss Balanced(Call call, LossKind kind, IReadOnlyDictionary<string, double> scope)
    {
        Syntax[] arguments = call.Match(kind.Arguments);
        double weight = Formulas.Formula.Evaluate(arguments[0], scope);
        Loss inner = Read(arguments[1], scope);
        return weight is >= 0 and <= 1
            ? inner with { Balance = weight + ((1 - weight) * inner.Balance) }
            : throw arguments[0].Error($"in {kind.Usage}, w must be between 0 and 1.");
    }
}
