namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Type1() : Scheme(
    "type-1", "The failures up to a fixed time.", SchemeSetting.N, SchemeSetting.Time)
{
    public static Plan? Of(int n, double time) => time > 0 ? new Type1().Create(n, time) : null;

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(new LifeTest(n, Least: 0, Most: n, given.Time()));
    }
}
