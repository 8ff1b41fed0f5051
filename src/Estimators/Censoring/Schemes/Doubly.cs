namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class Doubly() : Scheme(
    "doubly",
    "Failures r to s, counted from 1, both included.",
    SchemeSetting.N,
    SchemeSetting.R with { Description = "the rank of the first recorded failure", Symbol = null },
    new SchemeSetting("s", SettingKind.Count, "the rank of the last recorded failure"))
{
    public override string Phrase => "doubly Type-II censoring";

    public static Plan Of(int n, int r, int s) => new Doubly().Create(n, r, s);

    public override Plan Example(int n, Func<double, double> quantile) => Create(n, 1 + (n / 10), 4 * n / 5);

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        (int r, int s) = (given.Rank("r", n), given.Rank("s", n));
        return r <= s
            ? given.ToPlan(LifeTest.UntilFailure(n, s).Without([.. Enumerable.Range(1, r - 1)]))
            : throw GivenSettings.Fault(
                "r", $"r = {r} is more than s = {s}: failures r to s are recorded, so r cannot exceed s.");
    }
}
