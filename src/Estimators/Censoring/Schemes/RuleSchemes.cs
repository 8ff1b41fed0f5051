using static SimFarm.Estimators.Censoring.SchemeSetting;

namespace SimFarm.Estimators.Censoring.Schemes;

/// <summary>The names that papers give to the one stopping rule.</summary>
internal static class RuleSchemes
{
    private const string Generalized = "Chandrasekar, Childs and Balakrishnan, 2004";

    private static readonly SchemeSetting Spread = SchemeSetting.Removals;

    private static readonly SchemeSetting K =
        new("k", SettingKind.Count, "the fewest failures, which the test waits for however long they take")
        {
            Part = RulePart.Least,
        };

    private static readonly SchemeSetting Time1 = new("time1", SettingKind.Time, "the earliest end of the test")
    {
        Part = RulePart.Earliest,
        Symbol = "T1",
    };

    private static readonly SchemeSetting Time2 = Time with
    {
        Name = "time2",
        Description = "the time after which the test does not wait for its planned failure",
        Symbol = "T2",
    };

    private static readonly SchemeSetting EarliestTime = Time1 with { Name = Time.Name, Symbol = Time.Symbol };

    private static readonly SchemeSetting AdaptiveTime = Time with
    {
        Description = "the time after which withdrawals wait for the end of the test",
        Part = RulePart.WithdrawsUntil,
    };

    public static RuleScheme Complete { get; } = new("complete", "complete samples", "Every failure is seen.")
    {
        Typical = (_, _) => [],
    };

    public static RuleScheme Type1 { get; } = new(
        "type-1", "Type-I censoring", "The failures up to a fixed time.", Time)
    {
        OtherNames = ["type-i"],
        Typical = (_, quantile) => [quantile(0.8)],
    };

    public static RuleScheme Type2 { get; } = new("type-2", "Type-II censoring", "The first r failures.", R)
    {
        OtherNames = ["type-ii"],
        Typical = (n, _) => [3 * n / 4],
    };

    public static RuleScheme Progressive { get; } = new(
        "progressive",
        "progressive Type-II censoring",
        "Progressive Type-II: removals[i] survivors are withdrawn at failure i.",
        Spread)
    {
        Source = "Balakrishnan and Aggarwala, 2000",
        Typical = (n, _) => [Even(2 * n / 3)],
    };

    public static RuleScheme ProgressiveHybrid { get; } = new(
        "progressive-hybrid",
        "progressive Type-I hybrid censoring",
        "Progressive, but the test ends at a time if its last failure has not come by then.",
        [Spread, Time])
    {
        Source = "Kundu and Joarder, 2006",
        Typical = (n, quantile) => [First(4 * n / 5), quantile(0.9)],
    };

    public static IReadOnlyList<RuleScheme> Hybrids { get; } =
    [
        new("hybrid-1", "Type-I hybrid censoring", "The failures up to the earlier of failure r and a time.", R, Time)
        {
            OtherNames = ["hybrid-i"],
            Source = "Epstein, 1954",
            Typical = (n, quantile) => [4 * n / 5, quantile(0.8)],
        },
        new("hybrid-2", "Type-II hybrid censoring",
            "The failures up to the later of failure r and a time.", R, EarliestTime)
        {
            OtherNames = ["hybrid-ii"],
            Source = "Childs, Chandrasekar, Balakrishnan and Kundu, 2003",
            Typical = (n, quantile) => [7 * n / 10, quantile(0.7)],
        },
        new("generalized-hybrid-1", "generalized Type-I hybrid censoring",
            "As hybrid-1, but the test waits for k failures in any case.", K, R, Time)
        {
            OtherNames = ["generalized-hybrid-i"],
            Source = Generalized,
            Typical = (n, quantile) => [3 * n / 4, 5 * n / 6, quantile(0.8)],
        },
        new("generalized-hybrid-2", "generalized Type-II hybrid censoring",
            "As hybrid-2 with time1, but the test ends at time2 in any case.", R, Time1, Time2)
        {
            OtherNames = ["generalized-hybrid-ii"],
            Source = Generalized,
            Typical = (n, quantile) => [4 * n / 5, quantile(0.7), quantile(0.9)],
        },
        new("unified-hybrid", "unified hybrid censoring",
            "As generalized-hybrid-2, but the test waits for k failures in any case.", K, R, Time1, Time2)
        {
            Source = "Balakrishnan, Rasouli and Sanjari Farsipour, 2008",
            Typical = (n, quantile) => [3 * n / 4, 5 * n / 6, quantile(0.7), quantile(0.8)],
        },
    ];

    public static IReadOnlyList<RuleScheme> Progressives { get; } =
    [
        Progressive,
        ProgressiveHybrid,
        new("progressive-hybrid-2", "progressive Type-II hybrid censoring",
            "Progressive, but the test runs on to a time if its last failure comes sooner.", Spread, EarliestTime)
        {
            OtherNames = ["progressive-hybrid-ii"],
            Source = "Childs, Chandrasekar and Balakrishnan, 2008",
            Typical = (n, quantile) => [Even(3 * n / 4), quantile(0.9)],
        },
        new("generalized-progressive-hybrid", "generalized progressive hybrid censoring",
            "As progressive-hybrid, but the test waits for k failures in any case.", K, Spread, Time)
        {
            Source = "Cho, Sun and Lee, 2015",
            Typical = (n, quantile) => [2 * n / 3, First(4 * n / 5), quantile(0.9)],
        },
        new("unified-progressive-hybrid", "unified progressive hybrid censoring",
            "As unified-hybrid, with withdrawals before the m-th failure.", K, Spread, Time1, Time2)
        {
            Typical = (n, quantile) => [2 * n / 3, Even(3 * n / 4), quantile(0.8), quantile(0.9)],
        },
        new("adaptive-progressive", "adaptive progressive Type-II censoring",
            "Progressive, but after a time nobody is withdrawn until the last failure.", Spread, AdaptiveTime)
        {
            Source = "Ng, Kundu and Chan, 2009",
            Typical = (n, quantile) => [Even(2 * n / 3), quantile(0.5)],
        },
        new("improved-adaptive-progressive", "improved adaptive progressive Type-II censoring",
            "As adaptive-progressive with time1, but the test ends at time2 in any case.",
            Spread, AdaptiveTime with { Name = Time1.Name, Symbol = Time1.Symbol }, Time2)
        {
            Source = "Yan, Li and Yu, 2021",
            Typical = (n, quantile) => [Even(4 * n / 5), quantile(0.5), quantile(0.9)],
        },
        new("progressive-first-failure", "progressive first-failure censoring",
            "Only the first failure of each group of k is seen, and removals[i] further groups are withdrawn at "
                + "failure i.",
            new("k", SettingKind.Count, "the number of units in a group") { Part = RulePart.GroupSize }, Spread)
        {
            Source = "Wu and Kuş, 2009",
            Typical = (n, _) => [2, First(4 * n / 5)],
        },
    ];

    public static RuleScheme Direct { get; } = new(
        "stopping-rule",
        "censoring by a stopping rule",
        "The rule of all hybrid and progressive schemes. Give the parts that your test has.",
        [
            .. new[]
            {
                K, M with { Symbol = "r" }, Spread, Time1, Time2,
                AdaptiveTime with { Name = "withdraw_until", Symbol = null },
            }.Select(setting => setting with { IsOptional = true }),
        ])
    {
        Typical = (n, quantile) =>
            [2 * n / 3, 3 * n / 4, new SettingValue.Text("binomial(0.1)"), quantile(0.8), quantile(0.9), quantile(0.5)],
    };

    private static SettingValue.Text Even(int failures) => new($"even({failures})");

    private static SettingValue.Text First(int failures) => new($"first({failures})");
}
