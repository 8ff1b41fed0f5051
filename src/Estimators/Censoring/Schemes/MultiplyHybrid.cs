namespace SimFarm.Estimators.Censoring.Schemes;

/// <summary>Multiply Type-II hybrid censoring, as in Mansour and Aboshady (2022).</summary>
internal sealed class MultiplyHybrid() : Scheme(
    "multiply-hybrid",
    "The failures up to the later of failure r and a time, less the missing ranks.",
    SchemeSetting.N,
    SchemeSetting.R,
    SchemeSetting.Time,
    SchemeSetting.Missing)
{
    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(new LifeTest(n, Least: given.Rank("r", n), Most: n, given.Time()).Without(given.Missing(n)));
    }
}
