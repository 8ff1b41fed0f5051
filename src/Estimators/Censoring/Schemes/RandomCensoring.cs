namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class RandomCensoring() : Scheme(
    "random",
    "Each unit is watched until it fails or until a time of its own, drawn from a second law.",
    SchemeSetting.N,
    new SchemeSetting(
        Censor, SettingKind.Text, "the law of the censoring times: uniform(a, b), or a family, as in exponential(2)"))
{
    private const string Censor = "censor";

    public override string Phrase => "random censoring";

    public override Plan Example(int n, Func<double, double> quantile) =>
        Create(n, new SettingValue.Text(FormattableString.Invariant($"exponential({3 * quantile(0.8):G3})")));

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        CensoringLaw law = given.Interpret(
            Censor, "a law, such as exponential(2)", text => CensoringLaw.Parse(text, given.Scope));
        given.Keep(Censor, law.Text, law.Key);
        return new RandomPlan(Name, given.Read, n, law);
    }
}
