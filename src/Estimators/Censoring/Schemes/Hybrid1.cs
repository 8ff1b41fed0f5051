namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Hybrid1() : Scheme(
    "hybrid-1",
    "The failures up to the earlier of failure r and a time.",
    SchemeSetting.N,
    SchemeSetting.R,
    SchemeSetting.Time)
{
    public override IReadOnlyList<string> Aliases => ["hybrid-i"];

    public override string Phrase => "Type-I hybrid censoring";

    public override string Citation => "Epstein, 1954";

    public override Plan Example(int n, Func<double, double> quantile) => Create(n, 4 * n / 5, quantile(0.8));

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(new LifeTest(n, Least: 0, Most: given.Rank("r", n), given.Time()));
    }
}
