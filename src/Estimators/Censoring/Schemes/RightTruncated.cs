namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class RightTruncated() : Truncation(
    "right-truncated",
    "A unit is seen only if it fails by its limit.",
    new SchemeSetting(Limit, SettingKind.Text, $"the age by which a unit must fail to be seen: {UnitTime.Forms}"))
{
    private const string Limit = "limit";

    public override string Phrase => "right truncation";

    public override string Remark =>
        "each unit has a limit, and its lifetime is drawn given that it fails by then";

    public override Plan Example(int n, Func<double, double> quantile) =>
        Create(n, Uniform(quantile(0.9), 2 * quantile(0.95)));

    protected override Plan Create(GivenSettings given)
    {
        (int n, UnitTime limit) = (given.Units(), ReadSpan(given, Limit));
        return new TruncatedPlan(Name, given.Read, n, late: 0, UnitTime.Zero, limit, seesSurvivors: false);
    }
}
