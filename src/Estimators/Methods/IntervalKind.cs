namespace SimFarm.Estimators.Methods;

internal sealed record IntervalKind(string Name) : CatalogEntry(Name)
{
    public static IntervalKind Wald { get; } = new("wald")
    {
        Aliases = ["aci", "asymptotic", "normal-approximation", "aci-na"],
        Description = "estimate ± z·SE from the observed information; the delta method for functions",
        Label = "Wald",
        Phrase = "Wald intervals from the observed information",
    };

    public static IntervalKind LogWald { get; } = new("log-wald")
    {
        Aliases = ["log-aci", "aci-nl"],
        Description = "the Wald interval of the logarithm, which stays positive",
        Label = "Log-Wald",
        Phrase = "Wald intervals on the logarithmic scale",
    };

    public static IntervalKind Profile { get; } = new("profile")
    {
        Aliases = ["profile-likelihood", "likelihood-ratio"],
        Description = "the values that a likelihood-ratio test does not reject",
        Label = "Profile",
        Phrase = "profile-likelihood intervals",
    };

    public static IntervalKind BootstrapP { get; } = new("bootstrap-p")
    {
        Aliases = ["boot-p", "percentile-bootstrap"],
        Description = "percentiles of the parametric bootstrap",
        Label = "Bootstrap-p",
        Phrase = "parametric percentile bootstrap intervals",
        Citation = "Efron and Tibshirani, 1993",
        IsBootstrap = true,
    };

    public static IntervalKind BootstrapT { get; } = new("bootstrap-t")
    {
        Aliases = ["boot-t", "studentised-bootstrap", "studentized-bootstrap"],
        Description = "the studentised parametric bootstrap",
        Label = "Bootstrap-t",
        Phrase = "parametric bootstrap-t intervals",
        Citation = "Hall, 1988",
        IsBootstrap = true,
    };

    public static IntervalKind EqualTail { get; } = new("equal-tail")
    {
        Aliases = ["equal-tailed", "eti"],
        Description = "the credible interval with equal probability in both tails",
        Label = "Equal-tail",
        Phrase = "equal-tail credible intervals",
    };

    public static IntervalKind Hpd { get; } = new("hpd")
    {
        Aliases = ["hpdi", "hdi", "highest-posterior-density"],
        Description = "the shortest credible interval",
        Label = "HPD",
        Phrase = "highest posterior density (HPD) intervals",
        IsShortest = true,
    };

    public static IntervalKind OwnLimits { get; } = new("own-limits")
    {
        Description = "the limits that an estimator of your own returns",
        Label = "Own limits",
        Phrase = "the estimator's own intervals",
    };

    public static IReadOnlyList<IntervalKind> All { get; } =
        [Wald, LogWald, Profile, BootstrapP, BootstrapT, EqualTail, Hpd, OwnLimits];

    /// <summary>Whether it needs the fits to the parametric bootstrap's samples.</summary>
    public bool IsBootstrap { get; private init; }

    /// <summary>Whether a credible interval is moved from equal tails to where it is shortest.</summary>
    public bool IsShortest { get; private init; }

    /// <summary>Whether it needs the target's derivatives in θ.</summary>
    public bool NeedsSmoothTarget => this == Wald || this == LogWald || this == Profile || this == BootstrapT;

    public static IntervalKind? Find(string name) => All.Named(name);
}
