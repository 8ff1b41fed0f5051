namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Progressive() : Scheme(
    "progressive",
    "Progressive Type-II: removals[i] survivors are withdrawn at failure i.",
    SchemeSetting.N,
    SchemeSetting.Removals)
{
    public override string Phrase => "progressive Type-II censoring";

    public override string Citation => "Balakrishnan and Aggarwala, 2000";

    public static Plan Of(IReadOnlyList<int> removals) =>
        new Progressive().Create(removals.Count + removals.Sum(), new SettingValue.Counts(removals));

    public static LifeTest Test(int units, IReadOnlyList<int> removals) =>
        LifeTest.UntilFailure(units, removals.Count) with { Withdrawals = removals };

    public override Plan Example(int n, Func<double, double> quantile) =>
        Create(n, new SettingValue.Text($"even({2 * n / 3})"));

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(Test(n, given.Removals(n)));
    }
}
