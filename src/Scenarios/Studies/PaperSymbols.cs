using SimFarm.Estimators.Censoring;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>Lets a plan name its settings by the letters of papers: m, R, T, T1 and T2.</summary>
internal static class PaperSymbols
{
    /// <summary>The setting whose symbol a key is, if any.</summary>
    public static SchemeSetting? SettingOf(ScalarNode key, Scheme scheme) =>
        scheme.Settings.FirstOrDefault(setting => setting.Symbol is { } symbol

            // Only their case tells r, a rank, from R, the removals.
            && (symbol is "r" or "R" ? key.Text == symbol : key.Spells(symbol)));

    /// <summary>The mapping with each symbol replaced by its setting's name.</summary>
    public static MapNode Spelled(MapNode map, Scheme scheme) => new(
        [.. map.Entries.Select(entry => SettingOf(entry.Key, scheme) is { } setting
            ? entry with { Key = new(setting.Name, entry.Key.Place) }
            : entry)],
        map.Place);

    /// <summary>A number of failures that was given as m keeps that name, in formulas and in the results.</summary>
    public static SchemeSetting AsGiven(SchemeSetting setting, MapNode map) =>
        setting.Symbol == SchemeSetting.Failures
            && map.ValueOf(SchemeSetting.Failures) is not null
            ? setting with { Name = SchemeSetting.Failures, Symbol = setting.Name }
            : setting;
}
