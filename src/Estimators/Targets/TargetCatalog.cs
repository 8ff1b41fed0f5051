using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Targets;

internal abstract record TargetKind(string Name, string[] Arguments) : CatalogEntry(Name)
{
    public string Usage => Call.Usage(Name, Arguments);
}

/// <summary>A property of one law that a target's formula may call.</summary>
/// <param name="Build">
/// From the target being built, the call as typed, the law that it names, and the values of its arguments.
/// </param>
internal sealed record EstimandKind(string Name, string[] Arguments, Func<Estimand, Call, Law, double[], Expr> Build)
    : TargetKind(Name, Arguments);

internal sealed record ComparisonKind(string Name, string[] Arguments) : TargetKind(Name, Arguments);

internal sealed record PredictionKind(string Name, string[] Arguments, Unseen Unseen) : TargetKind(Name, Arguments);

internal static class TargetCatalog
{
    public static IReadOnlyList<TargetKind> All { get; } =
    [
        new EstimandKind("reliability", ["t"], (target, _, law, a) => target.Reliability(law, a[0]))
        {
            Description = "the probability of surviving past t",
        },
        new EstimandKind("hazard", ["t"], (target, _, law, a) => target.Hazard(law, a[0]))
        {
            Description = "the hazard rate at t",
        },
        new EstimandKind("quantile", ["p"], (target, call, law, a) => target.Quantile(call, law, a[0]))
        {
            Description = "the time by which a share p has failed",
        },
        new ComparisonKind("P", ["a < b"])
        {
            Description = "the probability that group or cause a fails before b; "
                + "P(a < b, s, k) is that at least s of k from b outlast one from a",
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
