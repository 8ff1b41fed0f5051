namespace SimFarm.Estimators.Methods;

internal sealed record IntervalKind(string Name, string Description)
{
    public static IntervalKind Wald { get; } =
        new("wald", "estimate ± z·SE from the observed information; the delta method for functions");

    public static IntervalKind LogWald { get; } = new("log-wald", "the Wald interval of the logarithm, which stays positive");

    public static IntervalKind Profile { get; } = new("profile", "the values that a likelihood-ratio test does not reject");

    public static IntervalKind BootstrapP { get; } = new("bootstrap-p", "percentiles of the parametric bootstrap");

    public static IntervalKind BootstrapT { get; } = new("bootstrap-t", "the studentised parametric bootstrap");

    public static IntervalKind EqualTail { get; } =
        new("equal-tail", "the credible interval with equal probability in both tails");

    public static IntervalKind Hpd { get; } = new("hpd", "the shortest credible interval");

    public static IReadOnlyList<IntervalKind> All { get; } = [Wald, LogWald, Profile, BootstrapP, BootstrapT, EqualTail, Hpd];

    public static IntervalKind? Find(string name) => All.FirstOrDefault(kind => kind.Name == name);
}
