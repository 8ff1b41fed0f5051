using System.Globalization;
using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>A combination of settings that is no valid plan.</summary>
/// <param name="Settings">As a note lists them.</param>
/// <param name="Error">What to report if no combination of its entry is valid.</param>
internal sealed record InvalidPlan(string Settings, string Cause, InputException Error);

/// <summary>What a combination of settings gave in a cell: a plan, or else why not.</summary>
/// <param name="Size">What it took to find out: the plan's units, or else the length of its lists.</param>
internal readonly record struct PlanAttempt(Plan? Plan, InvalidPlan? Invalid, int Size);

/// <summary>One mapping of `censoring`, with its lists crossed.</summary>
internal sealed class CensoringEntry
{
    private const string SchemeKey = "scheme";
    private const string SchemeOfBareN = "complete";

    private readonly Scheme scheme;

    private CensoringEntry(MapNode map)
    {
        Place = map.Place;
        scheme = FindScheme(map);
        Fields fields = Fields.Of(map, [SchemeKey, .. SettingNames], $"the scheme '{scheme.Name}'");
        IReadOnlyList<SettingChoice>[] axes = [.. scheme.Settings.Select(s => SettingChoice.ReadAxis(s, fields.Require(s.Name)))];
        Combinations = GridAxis.Cross(axes, Place);
    }

    public Place Place { get; }

    public string SchemeTitle => scheme.Name;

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
            plans = GridAxis.CheckCells(plans + entries[^1].Combinations.Count, item.Place);
        }

        return entries;
    }

    /// <summary>A setting's formula sees the settings before it.</summary>
    public PlanAttempt Bind(SettingChoice[] combination, IReadOnlyDictionary<string, double> cellScope)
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
            return new PlanAttempt(plan, null, plan.Units);
        }
        catch (DefinitionException fault)
        {
            Node? blamed = Array.Find(combination, choice => choice.Setting.Name == fault.Key)?.Node;
            var invalid = new InvalidPlan(
                settings.Select(setting => $"{setting.Key} = {Describe(setting.Value)}").Listed(),
                fault.Message,
                blamed?.Locate(fault) ?? Place.Error(fault.Message));
            return new PlanAttempt(null, invalid, settings.Values.OfType<SettingValue.Counts>().Sum(list => list.Values.Count));
        }
    }

    private static Scheme FindScheme(MapNode map)
    {
        if (map.Entries.FirstOrDefault(entry => entry.Key.Find([SchemeKey]) is not null).Value is { } name)
        {
            return name is ListNode
                ? throw name.Error("a censoring plan has one scheme. For several, list the plans, each with its own. "
                    + "R's write_yaml does that with a data frame if you give it column.major = FALSE.")
                : name.AsEntry(SchemeCatalog.All, "scheme");
        }

        // Names a misspelt 'scheme' before complaining that there is none.
        string[] settings =
            [.. SchemeCatalog.All.SelectMany(scheme => scheme.Settings).Select(setting => setting.Name).Distinct()];
        Fields fields = Fields.Of(map, [SchemeKey, .. settings], "a censoring plan");
        return map.Entries.Count == 1 ? SchemeCatalog.Find(SchemeOfBareN)! : fields.Require(SchemeKey, "type-2").AsEntry(SchemeCatalog.All, "scheme");
    }

    private static string Describe(SettingValue value) => value switch
    {
        SettingValue.Number number => number.Value.ToString(CultureInfo.InvariantCulture),
        SettingValue.Counts counts => $"[{counts.Values.Select(count => $"{count}").Listed()}]",
        _ => ((SettingValue.Text)value).Value,
    };
}
