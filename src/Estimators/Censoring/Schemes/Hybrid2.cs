namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Hybrid2() : Scheme(
    "hybrid-2",
    "The failures up to the later of failure r and a time.",
    SchemeSetting.N,
    SchemeSetting.R,
    SchemeSetting.Time)
{
    public override IReadOnlyList<string> Aliases => ["hybrid-ii"];

    public override string Phrase => "Type-II hybrid censoring";

    public override string Citation => "Childs, Chandrasekar, Balakrishnan and Kundu, 2003";

    public override Plan Example(int n, Func<double, double> quantile) => Create(n, 7 * n / 10, quantile(0.7));

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(new LifeTest(n, Least: given.Rank("r", n), Most: n, given.Time()));
    }
}
