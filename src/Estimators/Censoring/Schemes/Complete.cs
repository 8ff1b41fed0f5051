namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Complete() : Scheme(
    "complete", "Every failure is seen.", SchemeSetting.N)
{
    public override string Phrase => "complete samples";

    public static Plan Of(int n) => new Complete().Create(n);

    public override Plan Example(int n, Func<double, double> quantile) => Create(n);

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(LifeTest.UntilFailure(n, n));
    }
}
