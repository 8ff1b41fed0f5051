namespace SimFarm.Estimators.Censoring.Schemes;

/// <summary>
/// A group leaves at its first failure, so this is progressive censoring of n·k units that withdraws k − 1 more at each
/// failure.
/// </summary>
internal sealed class ProgressiveFirstFailure() : Scheme(
    "progressive-first-failure",
    "Only the first failure of each group of k is seen, and removals[i] further groups are withdrawn at failure i.",
    SchemeSetting.N with { Description = "the number of groups" },
    new SchemeSetting("k", SettingKind.Count, "the number of units in a group"),
    SchemeSetting.Removals)
{
    public override string Phrase => "progressive first-failure censoring";

    public override string Citation => "Wu and Kuş, 2009";

    public override Plan Example(int n, Func<double, double> quantile) =>
        Create(n, 2, new SettingValue.Text($"first({4 * n / 5})"));

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        int k = given.Count("k", Plan.MaxUnits / n, $"{Plan.MaxUnits:N0} units allow in {n} groups");
        return given.ToPlan(Progressive.Test(n * k, [.. given.Removals(n).Select(groups => (k * (groups + 1)) - 1)]));
    }
}
