using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Targets;

internal abstract record TargetKind(string Name, string[] Arguments) : CatalogEntry(Name)
{
    public string Usage => Call.Usage(Name, Arguments);
}

/// <summary>A function of the parameters that a target's formula may call.</summary>
/// <param name="Build">From the target being built, the call as typed, and the values of its arguments.</param>
internal sealed record EstimandKind(string Name, string[] Arguments, Func<Estimand, Call, double[], Expr> Build)
    : TargetKind(Name, Arguments);

internal sealed record PredictionKind(string Name, string[] Arguments, Unseen Unseen) : TargetKind(Name, Arguments);

internal static class TargetCatalog
{
    public static IReadOnlyList<TargetKind> All { get; } =
    [
        new EstimandKind("reliability", ["t"], (target, _, a) => target.Reliability(a[0]))
        {
            Description = "the probability of surviving past t",
        },
        new EstimandKind("hazard", ["t"], (target, _, a) => target.Hazard(a[0]))
        {
            Description = "the hazard rate at t",
        },
        new EstimandKind("quantile", ["p"], (target, call, a) => target.Quantile(call, a[0]))
        {
            Description = "the time by which a share p has failed",
        },
        new PredictionKind("censored", ["k"], Unseen.Censored)
        {
            Description = "prediction: this sample's unseen k-th failure",
        },
        new PredictionKind("survivor", [], Unseen.Survivor)
        {
            Description = "prediction: one unit that is still running at the stop",
        },
        new PredictionKind("future", ["k", "m"], Unseen.Future)
        {
            Description = "prediction: the k-th failure among m new units",
        },
    ];
}
