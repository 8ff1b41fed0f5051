namespace SimFarm.Estimators.Censoring.Schemes;

/// <summary>The plans that data can show by themselves. One with a time is null unless the time is positive.</summary>
internal static class PlainPlans
{
    public static Plan Complete(int n) => RuleSchemes.Complete.With(n);

    public static Plan? Type1(int n, double time) => time > 0 ? RuleSchemes.Type1.With(n, time) : null;

    public static Plan Type2(int n, int r) => RuleSchemes.Type2.With(n, r);

    public static Plan Progressive(IReadOnlyList<int> removals) =>
        RuleSchemes.Progressive.With(removals.Count + removals.Sum(), new SettingValue.Counts(removals));

    public static Plan? ProgressiveHybrid(IReadOnlyList<int> removals, double time) => time > 0
        ? RuleSchemes.ProgressiveHybrid.With(removals.Count + removals.Sum(), new SettingValue.Counts(removals), time)
        : null;
}
