using SimFarm.Estimators.Censoring.Schemes;

namespace SimFarm.Estimators.Censoring;

internal static class SchemeCatalog
{
    public static IReadOnlyList<Scheme> All { get; } =
    [
        RuleSchemes.Complete,
        RuleSchemes.Type1,
        RuleSchemes.Type2,
        new Doubly(),
        new Multiply(),
        .. RuleSchemes.Hybrids,
        new MultiplyHybrid(),
        .. RuleSchemes.Progressives,
        RuleSchemes.Direct,
        new RandomCensoring(),
        new ProgressiveInterval(),
        new RankedSet(),
        new Records(isUpper: true),
        new Records(isUpper: false),
        new LateEntry(),
        new RightTruncated(),
        new DoublyTruncated(),
    ];

    /// <summary>The names and symbols of all settings.</summary>
    public static IEnumerable<string> SettingKeys =>
        All.SelectMany(scheme => scheme.Settings).SelectMany(setting => setting.Keys).Distinct();

    public static Scheme? Find(string nameOrAlias) => All.Spelled(nameOrAlias);
}
