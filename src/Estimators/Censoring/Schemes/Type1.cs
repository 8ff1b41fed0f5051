namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Type1() : Scheme(
    "type-1", "The failures up to a fixed time.", SchemeSetting.N, SchemeSetting.Time)
{
    public override IReadOnlyList<string> Aliases => ["type-i"];

    public override string Phrase => "Type-I censoring";

    public static Plan? Of(int n, double time) => time > 0 ? new Type1().Create(n, time) : null;

    public override Plan Example(int n, Func<double, double> quantile) => Create(n, quantile(0.8));

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(new LifeTest(n, Least: 0, Most: n, given.Time()));
    }
}
