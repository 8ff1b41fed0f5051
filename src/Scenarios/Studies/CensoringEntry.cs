using System.Globalization;
using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>
/// One mapping of `censoring`, with its lists crossed. It remembers the combinations that made no valid plan: they are
/// skipped if some other combination is valid, and an error if none is.
/// </summary>
internal sealed class CensoringEntry
{
    private const string SchemeKey = "scheme";
    private const string SchemeOfBareN = "complete";
    private const int SkipsToShow = 10;

    private readonly Place place;
    private readonly Scheme scheme;
    private readonly HashSet<string> skipped = [];
    private readonly List<string> notes = [];
    private InputException? firstFault;
    private bool anyValid;

    private CensoringEntry(MapNode map)
    {
        place = map.Place;
        scheme = FindScheme(map);
        Fields fields = Fields.Of(map, [SchemeKey, .. SettingNames], $"the scheme '{scheme.Name}'");
        IReadOnlyList<SettingChoice>[] axes = [.. scheme.Settings.Select(s => SettingChoice.ReadAxis(s, fields.Require(s.Name)))];
        Combinations = [.. Axis.Cross(axes, place)];
    }

    public IReadOnlyList<SettingChoice[]> Combinations { get; }

    public IEnumerable<string> SettingNames => scheme.Settings.Select(setting => setting.Name);

    public static IReadOnlyList<CensoringEntry> Read(Node section)
    {
        var entries = new List<CensoringEntry>();
        int plans = 0;
        foreach (Node item in section is ScalarNode ? [section] : section.AsItems("censoring plans", Limits.Cells))
        {
            entries.Add(new CensoringEntry(item as MapNode
                ?? throw item.Error("a censoring plan is a mapping, such as {scheme: type-2, n: 20, r: 15}.")));
            plans = Axis.CheckCells(plans + entries[^1].Combinations.Count, item.Place);
        }

        return entries;
    }

    /// <summary>Null if the combination is no valid plan. A setting's formula sees the settings before it.</summary>
    /// <param name="size">What it took to find out: the plan's units, or else the length of its lists.</param>
    public Plan? Bind(SettingChoice[] combination, IReadOnlyDictionary<string, double> cellScope, out int size)
    {
        var scope = new Dictionary<string, double>(cellScope);
        var settings = new Dictionary<string, SettingValue>();
        try
        {
            foreach (SettingChoice choice in combination)
            {
                if ((settings[choice.Setting.Name] = choice.Bind(scope)) is SettingValue.Number number)
                {
                    scope[choice.Setting.Name] = number.Value;
                }
            }

            Plan plan = scheme.Create(settings, scope);
            (anyValid, size) = (true, plan.Units);
            return plan;
        }
        catch (DefinitionException fault)
        {
            size = settings.Values.OfType<SettingValue.Counts>().Sum(list => list.Values.Count);
            Node? blamed = Array.Find(combination, choice => choice.Setting.Name == fault.Key)?.Node;
            firstFault ??= blamed?.Locate(fault) ?? place.Error(fault.Message);
            string plan = settings.Select(setting => $"{setting.Key} = {Describe(setting.Value)}").Listed();
            if (skipped.Add(plan) && skipped.Count <= SkipsToShow)
            {
                notes.Add(place.Note($"skipped the {scheme.Name} plan with {plan}. {fault.Message}"));
            }

            return null;
        }
    }

    /// <summary>Call once every cell has been tried.</summary>
    public IEnumerable<string> ReportSkips() =>
        !anyValid && firstFault is not null ? throw firstFault
        : skipped.Count <= SkipsToShow ? notes
        : [.. notes, place.Note($"skipped {skipped.Count - SkipsToShow:N0} more combinations that are no valid plan.")];

    private static Scheme FindScheme(MapNode map)
    {
        if (map.Entries.FirstOrDefault(entry => entry.Key.Find([SchemeKey]) is not null).Value is { } name)
        {
            return SchemeName.Read(name);
        }

        // Names a misspelt 'scheme' before complaining that there is none.
        string[] settings =
            [.. SchemeCatalog.All.SelectMany(scheme => scheme.Settings).Select(setting => setting.Name).Distinct()];
        Fields fields = Fields.Of(map, [SchemeKey, .. settings], "a censoring plan");
        return map.Entries.Count == 1 ? SchemeCatalog.Find(SchemeOfBareN)! : SchemeName.Read(fields.Require(SchemeKey, "type-2"));
    }

    private static string Describe(SettingValue value) => value switch
    {
        SettingValue.Number number => number.Value.ToString(CultureInfo.InvariantCulture),
        SettingValue.Counts counts => $"[{counts.Values.Select(count => $"{count}").Listed()}]",
        _ => ((SettingValue.Text)value).Value,
    };
}
