namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class DoublyTruncated() : Truncation(
    "doubly-truncated",
    "A unit is seen only if it fails within a window that opens at its entry.",
    Entry,
    new SchemeSetting(Window, SettingKind.Text, $"the length of a unit's window: {UnitTime.Forms}"))
{
    private const string Window = "window";

    public override string Phrase => "double truncation";

    public override string Remark =>
        "each unit has a window that opens at its entry, and its lifetime is drawn given that it fails within it";

    public override Plan Example(int n, Func<double, double> quantile) =>
        Create(n, Uniform(0, quantile(0.2)), Uniform(quantile(0.9), 2 * quantile(0.95)));

    protected override Plan Create(GivenSettings given)
    {
        (int n, UnitTime entry, UnitTime window) = (given.Units(), ReadEntry(given), ReadSpan(given, Window));
        return new TruncatedPlan(Name, given.Read, n, late: n, entry, window, seesSurvivors: false);
    }
}
