namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Type2() : Scheme(
    "type-2", "The first r failures.", SchemeSetting.N, SchemeSetting.R)
{
    public override IReadOnlyList<string> Aliases => ["type-ii"];

    public override string Phrase => "Type-II censoring";

    public static Plan Of(int n, int r) => new Type2().Create(n, r);

    public override Plan Example(int n, Func<double, double> quantile) => Create(n, 3 * n / 4);

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        return given.ToPlan(LifeTest.UntilFailure(n, given.Rank("r", n)));
    }
}
