namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class LateEntry() : Truncation(
    "late-entry",
    "A unit is seen only if it outlasts its entry, and is then watched until it fails or its follow-up ends.",
    Entry,
    new SchemeSetting(Late, SettingKind.Time, "the share of the units that enter late, by default all")
    {
        IsOptional = true,
    },
    new SchemeSetting(
        FollowUp, SettingKind.Text, $"how long a unit is watched, by default to its failure: {UnitTime.Forms}")
    {
        IsOptional = true,
    })
{
    private const string Late = "late", FollowUp = "followup";

    public override IReadOnlyList<string> Aliases => ["left-truncated"];

    public override string Phrase => "late entry (left truncation)";

    public override string Remark =>
        "each unit has an age of entry, its lifetime is drawn given that it outlasts that age, "
        + "and any follow-up counts from there";

    public override Plan Example(int n, Func<double, double> quantile) =>
        Create(n, Uniform(0, quantile(0.4)), 0.5, Uniform(quantile(0.8), 2 * quantile(0.8)));

    protected override Plan Create(GivenSettings given)
    {
        (int n, UnitTime entry) = (given.Units(), ReadEntry(given));
        UnitTime followUp = given.Has(FollowUp) ? ReadSpan(given, FollowUp) : new(double.PositiveInfinity);
        double share = given.Has(Late) ? given.Keep(Late, given.Get<SettingValue.Number>(Late, "a number").Value) : 1;
        return share is > 0 and <= 1
            ? new TruncatedPlan(Name, given.Read, n, (int)((share * n) + 0.5), entry, followUp, seesSurvivors: true)
            : throw GivenSettings.Fault(Late, $"{Late} is a share, so it must lie between 0 and 1, but is {share}.");
    }
}
