namespace SimFarm.Estimators.Censoring.Schemes;

/// <summary>Progressive Type-I hybrid censoring (Kundu and Joarder, 2006).</summary>
internal sealed class ProgressiveHybrid() : Scheme(
    "progressive-hybrid",
    "Progressive, but the test ends at a time if its last failure has not come by then.",
    SchemeSetting.N,
    SchemeSetting.Removals,
    SchemeSetting.Time)
{
    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(Progressive.Test(n, given.Removals(n)) with { Least = 0, Time = given.Time() });
    }
}
