namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class ProgressiveHybrid() : Scheme(
    "progressive-hybrid",
    "Progressive, but the test ends at a time if its last failure has not come by then.",
    SchemeSetting.N,
    SchemeSetting.Removals,
    SchemeSetting.Time)
{
    public override string Phrase => "progressive Type-I hybrid censoring";

    public override string Citation => "Kundu and Joarder, 2006";

    public static Plan? Of(IReadOnlyList<int> removals, double time) => time > 0
        ? new ProgressiveHybrid().Create(removals.Count + removals.Sum(), new SettingValue.Counts(removals), time)
        : null;

    public override Plan Example(int n, Func<double, double> quantile) =>
        Create(n, new SettingValue.Text($"first({4 * n / 5})"), quantile(0.9));

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(Progressive.Test(n, given.Removals(n)) with { Least = 0, Time = given.Time() });
    }
}
