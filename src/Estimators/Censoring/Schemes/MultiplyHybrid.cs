namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class MultiplyHybrid() : Scheme(
    "multiply-hybrid",
    "The failures up to the later of failure r and a time, less the missing ranks.",
    SchemeSetting.N,
    SchemeSetting.R,
    SchemeSetting.Time,
    SchemeSetting.Missing)
{
    public override string Phrase => "multiply Type-II hybrid censoring";

    public override string Citation => "Mansour and Aboshady, 2022";

    public override Plan Example(int n, Func<double, double> quantile) =>
        Create(n, 4 * n / 5, quantile(0.8), new SettingValue.Counts([2, 3, n / 2]));

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(
            new LifeTest(n, Least: given.Rank("r", n), Planned: n, given.Time()).Without(given.Missing(n)));
    }
}
