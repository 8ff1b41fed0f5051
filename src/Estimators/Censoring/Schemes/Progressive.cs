namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Progressive() : Scheme(
    "progressive",
    "Progressive Type-II: removals[i] survivors are withdrawn at failure i.",
    SchemeSetting.N,
    SchemeSetting.Removals)
{
    public static Plan Of(IReadOnlyList<int> removals) =>
        new Progressive().Create(removals.Count + removals.Sum(), new SettingValue.Counts(removals));

    public static LifeTest Test(int units, IReadOnlyList<int> removals) =>
        LifeTest.UntilFailure(units, removals.Count) with { Withdrawals = removals };

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(Test(n, given.Removals(n)));
    }
}
