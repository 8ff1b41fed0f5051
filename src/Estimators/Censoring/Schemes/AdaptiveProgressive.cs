namespace SimFarm.Estimators.Censoring.Schemes;

/// <summary>Adaptive progressive Type-II censoring (Ng, Kundu and Chan, 2009).</summary>
internal sealed class AdaptiveProgressive() : Scheme(
    "adaptive-progressive",
    "Progressive, but after a time nobody is withdrawn until the last failure.",
    SchemeSetting.N,
    SchemeSetting.Removals,
    SchemeSetting.Time with { Description = "the time after which withdrawals wait for the last failure" })
{
    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(Progressive.Test(n, given.Removals(n)) with { Time = given.Time() });
    }
}
