namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Multiply() : Scheme(
    "multiply", "All failures but those of the missing ranks.", SchemeSetting.N, SchemeSetting.Missing)
{
    public override string Phrase => "multiply Type-II censoring";

    public static Plan Of(int n, IReadOnlyList<int> missing) =>
        new Multiply().Create(n, new SettingValue.Counts(missing));

    public override Plan Example(int n, Func<double, double> quantile) =>
        Create(n, new SettingValue.Counts([1, n / 4, (n / 4) + 1, n]));

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(LifeTest.UntilFailure(n, n).Without(given.Missing(n)));
    }
}
