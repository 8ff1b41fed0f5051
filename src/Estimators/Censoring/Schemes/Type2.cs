namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Type2() : Scheme(
    "type-2", "The first r failures.", SchemeSetting.N, SchemeSetting.R)
{
    public static Plan Of(int n, int r) => new Type2().Create(n, r);

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(LifeTest.UntilFailure(n, given.Rank("r", n)));
    }
}
