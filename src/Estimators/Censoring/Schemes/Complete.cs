namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Complete() : Scheme(
    "complete", "Every failure is seen.", SchemeSetting.N)
{
    public static Plan Of(int n) => new Complete().Create(n);

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(LifeTest.UntilFailure(n, n));
    }
}
