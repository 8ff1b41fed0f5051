namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Multiply() : Scheme(
    "multiply", "All failures but those of the missing ranks.", SchemeSetting.N, SchemeSetting.Missing)
{
    public static Plan Of(int n, IReadOnlyList<int> missing) => new Multiply().Create(n, new SettingValue.Counts(missing));

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(LifeTest.UntilFailure(n, n).Without(given.Missing(n)));
    }
}
