namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Records(bool isUpper) : Scheme(
    isUpper ? "upper-records" : "lower-records",
    $"The first m values of a series that are {(isUpper ? "above" : "below")} all before them.",
    new SchemeSetting(Count, SettingKind.Count, "the number of records"))
{
    private const string Count = "m";

    // Each record is about e times as far out in its tail as the last, so real series have few.
    private const int Typical = 8;

    public bool IsUpper => isUpper;

    public override string Phrase => isUpper ? "upper record values" : "lower record values";

    public override string Citation => "Chandler, 1952";

    public static Plan Of(int count, bool isUpper) => new Records(isUpper).Create(count);

    public override Plan Example(int n, Func<double, double> quantile) => Create(Typical);

    protected override Plan Create(GivenSettings given)
    {
        int count = given.Count(Count, Plan.MaxUnits, $"{Plan.MaxUnits:N0} records");
        return new RecordPlan(Name, given.Read, count, isUpper);
    }
}
