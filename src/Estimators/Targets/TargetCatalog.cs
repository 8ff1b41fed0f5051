using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Targets;

internal abstract record TargetKind(string Name, string[] Arguments) : CatalogEntry(Name)
{
    public virtual string Usage => Call.Usage(Name, Arguments);
}

/// <summary>A property of one law that a target's formula may call.</summary>
/// <param name="Build">
/// From the target being built, the call as typed, the law that it names, and the values of its arguments.
/// </param>
internal record EstimandKind(string Name, string[] Arguments, Func<Estimand, Call, Law, double[], Expr> Build)
    : TargetKind(Name, Arguments)
{
    /// <summary>Without its brackets, the name would be a parameter's.</summary>
    public override string Usage => $"{Name}({string.Join(", ", Arguments)})";

    /// <summary>Where the values lie, if the expression does not show it.</summary>
    public Func<Law, Bounds>? BoundsOf { get; init; }
}

/// <summary>A moment or an entropy.</summary>
internal sealed record IntegralKind(string Name, string[] Arguments, Func<LawProperties, Call, Law, double[], Expr> Of)
    : EstimandKind(Name, Arguments, (target, call, law, values) => Of(target.Properties, call, law, values))
{
    /// <summary>What it tends to as it ceases to exist, from the values of its arguments.</summary>
    public Func<double[], double> LimitAt { get; init; } = _ => double.PositiveInfinity;
}

internal sealed record ComparisonKind(string Name, string[] Arguments) : TargetKind(Name, Arguments);

internal sealed record PredictionKind(string Name, string[] Arguments, Unseen Unseen) : TargetKind(Name, Arguments);

internal static class TargetCatalog
{
    public static IReadOnlyList<TargetKind> All { get; } =
    [
        new EstimandKind("reliability", ["t"], (target, _, law, a) => target.Reliability(law, a[0]))
        {
            Aliases = ["R", "S", "s", "survival", "sf"],
            Description = "the probability of surviving past t",
        },
        new EstimandKind("hazard", ["t"], (target, _, law, a) => target.Hazard(law, a[0]))
        {
            Aliases = ["h", "hrf", "hazard_rate", "failure_rate"],
            Description = "the hazard rate at t",
        },
        new EstimandKind("quantile", ["p"], (target, call, law, a) => target.Quantile(call, law, a[0]))
        {
            Aliases = ["Q"],
            Description = "the time by which a share p has failed",
        },
        new IntegralKind("mean", [], (of, _, law, _) => of.Mean(law))
        {
            Description = "the mean lifetime, E[X]",
            BoundsOf = law => law.Time.Bounds,
        },
        new IntegralKind("variance", [], (of, _, law, _) => of.Variance(law))
        {
            Aliases = ["var"],
            Description = "the variance of the lifetime",
            BoundsOf = _ => Bounds.Positive,
        },
        new IntegralKind("sd", [], (of, _, law, _) => of.Deviation(law))
        {
            Description = "its standard deviation",
            BoundsOf = _ => Bounds.Positive,
        },
        new IntegralKind("cv", [], (of, _, law, _) => of.Deviation(law) / of.Mean(law))
        {
            Description = "its coefficient of variation, sd() / mean()",
            BoundsOf = PositiveIfTimeIs,
        },
        new IntegralKind("moment", ["k"], (of, call, law, a) => of.Moment(call, law, a[0]))
        {
            Description = "the raw moment E[X^k]",
            BoundsOf = PositiveIfTimeIs,
        },
        new IntegralKind("skewness", [], (of, _, law, _) => of.Standardised(law, 3))
        {
            Description = "the third central moment over sd()^3",
        },
        new IntegralKind("kurtosis", [], (of, _, law, _) => of.Standardised(law, 4))
        {
            Description = "the fourth central moment over sd()^4, which is 3 for a normal law",
            BoundsOf = _ => Bounds.Positive,
        },
        new IntegralKind("mrl", ["t"], (of, _, law, a) => of.MeanResidualLife(law, a[0]))
        {
            Description = "the mean residual life, E[X − t given X > t]",
            BoundsOf = _ => Bounds.Positive,
        },
        new IntegralKind("entropy", [], (of, _, law, _) => of.Entropy(law))
        {
            Description = "Shannon's entropy, −E[ln f]",
        },
        new IntegralKind("renyi", ["a"], (of, call, law, a) => of.Renyi(call, law, a[0]))
        {
            Description = "Rényi's entropy, ln(∫ f^a) / (1 − a)",
            LimitAt = LimitOfEntropy,
        },
        new IntegralKind("tsallis", ["a"], (of, call, law, a) => of.Tsallis(call, law, a[0]))
        {
            Description = "Tsallis's entropy, (1 − ∫ f^a) / (a − 1)",
            LimitAt = LimitOfEntropy,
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
        new PredictionKind("withdrawn", ["i", "k"], Unseen.Withdrawn)
        {
            Description = "prediction: the k-th to fail of the units that were withdrawn at the i-th failure",
        },
        new PredictionKind("record", ["k"], Unseen.Record)
        {
            Description = "prediction: the k-th record of a series of which fewer records were seen",
        },
    ];

    /// <summary>The one-letter names in their other case, which papers use for several things.</summary>
    public static void RefuseAmbiguous(Syntax syntax)
    {
        if (syntax is not Syntax.Application call)
        {
            return;
        }

        string? doubt = call.Function switch
        {
            "r" =>
                "the reliability, the hazard or the reversed hazard. Write R(t) for the first, or h(t) for the second",
            "H" => "the hazard or the cumulative hazard. Write h(t) for the first, or -log(R(t)) for the second",
            "q" => "the quantile or the quantile density. Write Q(p) for the first",
            _ => null,
        };
        if (doubt is not null)
        {
            throw call.Error($"in papers, '{call.Function}' may be {doubt}.");
        }

        foreach (Syntax argument in call.Arguments)
        {
            RefuseAmbiguous(argument);
        }
    }

    private static double LimitOfEntropy(double[] a) => a[0] > 1 ? double.NegativeInfinity : double.PositiveInfinity;

    private static Bounds PositiveIfTimeIs(Law law) => law.Time.Bounds.IsPositive ? Bounds.Positive : Bounds.Real;
}
