namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class RankedSet() : Scheme(
    "ranked-set",
    "In each cycle, the i-th smallest unit of the i-th set, for every i up to the sets' size.",
    new SchemeSetting("size", SettingKind.Count, "the number of units in a set, and of sets in a cycle"),
    new SchemeSetting("cycles", SettingKind.Count, "the number of cycles"))
{
    public override IReadOnlyList<string> Aliases => ["rss"];

    public override string Phrase => "ranked set sampling";

    public override string Citation => "McIntyre, 1952";

    public static Plan Of(int size, int cycles) => new RankedSet().Create(size, cycles);

    public override string Remark =>
        "the ranking is perfect";

    public override Plan Example(int n, Func<double, double> quantile) => Create(3, n / 3);

    protected override Plan Create(GivenSettings given)
    {
        string limit = $"{Plan.MaxUnits:N0} units in all sets allow";
        int size = given.Count("size", (int)Math.Sqrt(Plan.MaxUnits), limit);
        int cycles = given.Count("cycles", Plan.MaxUnits / (size * size), limit);
        return new RankedSetPlan(Name, given.Read, size, cycles);
    }
}
