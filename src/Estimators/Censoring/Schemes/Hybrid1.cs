namespace SimFarm.Estimators.Censoring.Schemes;

/// <summary>Type-I hybrid censoring (Epstein, 1954).</summary>
internal sealed class Hybrid1() : Scheme(
    "hybrid-1", "The failures up to the earlier of failure r and a time.", SchemeSetting.N, SchemeSetting.R, SchemeSetting.Time)
{
    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(new LifeTest(n, Least: 0, Most: given.Rank("r", n), given.Time()));
    }
}
