namespace SimFarm.Estimators.Censoring.Schemes;

/// <summary>Type-II hybrid censoring (Childs, Chandrasekar, Balakrishnan and Kundu, 2003).</summary>
internal sealed class Hybrid2() : Scheme(
    "hybrid-2", "The failures up to the later of failure r and a time.", SchemeSetting.N, SchemeSetting.R, SchemeSetting.Time)
{
    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(new LifeTest(n, Least: given.Rank("r", n), Most: n, given.Time()));
    }
}
