namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class AdaptiveProgressive() : Scheme(
    "adaptive-progressive",
    "Progressive, but after a time nobody is withdrawn until the last failure.",
    SchemeSetting.N,
    SchemeSetting.Removals,
    SchemeSetting.Time with { Description = "the time after which withdrawals wait for the last failure" })
{
    public override string Phrase => "adaptive progressive Type-II censoring";

    public override string Citation => "Ng, Kundu and Chan, 2009";

    public override Plan Example(int n, Func<double, double> quantile) =>
        Create(n, new SettingValue.Text($"even({2 * n / 3})"), quantile(0.5));

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(Progressive.Test(n, given.Removals(n)) with { Time = given.Time() });
    }
}
