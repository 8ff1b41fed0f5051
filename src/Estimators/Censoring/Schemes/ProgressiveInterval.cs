using System.Globalization;

namespace SimFarm.Estimators.Censoring.Schemes;

internal sealed class ProgressiveInterval() : Scheme(
    "progressive-interval",
    "Failures are counted at each of the times, where ⌊share × survivors⌋ are withdrawn. The last time ends the test.",
    SchemeSetting.N,
    new SchemeSetting(Times, SettingKind.Numbers, "the times of the inspections, in ascending order"),
    new SchemeSetting(
        Shares, SettingKind.Numbers, "the share of the survivors withdrawn at each inspection, or one share for all")
    {
        IsOptional = true,
    })
{
    private const string Times = "times", Shares = "shares";

    public override string Phrase => "progressive Type-I interval censoring";

    public override string Citation => "Aggarwala, 2001";

    public override string Remark =>
        "⌊share × survivors⌋ units are withdrawn at each inspection";

    public override Plan Example(int n, Func<double, double> quantile) => Create(
        n,
        new SettingValue.Numbers([quantile(0.2), quantile(0.4), quantile(0.6), quantile(0.8), quantile(0.9)]),
        new SettingValue.Numbers([0.1, 0, 0.1, 0, 1]));

    protected override Plan Create(GivenSettings given)
    {
        int n = given.Units();
        (IReadOnlyList<double> times, IReadOnlyList<double> shares) =
            (List(Times), given.Has(Shares) ? List(Shares) : [0]);
        if (times.Prepend(0).Zip(times).Where(pair => pair.First >= pair.Second).ToArray() is [var (before, time), ..])
        {
            throw GivenSettings.Fault(Times, before == 0
                ? $"The times must be positive, but the first is {time}."
                : $"The times must ascend, but {time} follows {before}.");
        }

        if (shares.Where(share => share is not (>= 0 and <= 1)).ToArray() is [var wrong, ..])
        {
            throw GivenSettings.Fault(Shares, $"Each share must lie between 0 and 1, but one is {wrong}.");
        }

        shares = shares.Count == times.Count || shares.Count == 1
            ? [.. times.Skip(1).Select((_, i) => shares[i % shares.Count]), 1]
            : throw GivenSettings.Fault(
                Shares, $"The {times.Count} times need a share each, or one for all, but there are {shares.Count}.");
        given.Keep(Times, Spell(times, "G10"), Spell(times, "R"));
        given.Keep(Shares, Spell(shares, "G10"), Spell(shares, "R"));
        return new InspectionPlan(Name, given.Read, n, times, shares);

        IReadOnlyList<double> List(string name) => given.Get<SettingValue.Numbers>(name, "a list of numbers").Values;
    }

    private static string Spell(IEnumerable<double> values, string format) =>
        $"[{string.Join(", ", values.Select(value => value.ToString(format, CultureInfo.InvariantCulture)))}]";
}
