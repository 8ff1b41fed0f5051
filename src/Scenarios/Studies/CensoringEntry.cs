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
internal sealed class CensoringEntry : IPlanAxis
{
    private const string SchemeKey = "scheme";
    private const string SchemeOfBareN = "complete";

    private static readonly SchemeSetting Masking = new(MaskedPlan.Setting, SettingKind.Time, "");

    private readonly Scheme scheme;

    // Empty unless the test is joint.
    private readonly IReadOnlyList<string> jointGroups = [];

    /// <param name="isOfOneGroup">Whether it stands under a group's name.</param>
    public CensoringEntry(MapNode map, ModelSection model, bool isOfOneGroup = false)
    {
        Place = map.Place;
        scheme = FindScheme(map);
        string[] keys =
            [SchemeKey, .. scheme.Settings.Select(setting => setting.Name), .. ModelKeys(map, model, isOfOneGroup)];
        Fields fields = Fields.Of(PaperSymbols.Spelled(map, scheme), keys, $"the scheme '{scheme.Name}'");
        List<IReadOnlyList<SettingChoice>> axes = [];
        if (fields[JointPlan.Setting] is { } joint)
        {
            jointGroups = fields["n"] is { } n ? throw n.Error("'joint' stands in place of 'n'.") : model.TestedGroups;
            Fields sizes = GroupNames.Open(joint.AsMap("'joint'"), model.Definition, "'joint'");
            axes.AddRange(jointGroups.Select(group =>
                SettingChoice.ReadAxis(
                    SchemeSetting.N with { Name = GroupPlans.NameOf("n", group) }, sizes.Require(group, "20"))));
        }

        axes.AddRange(scheme.Settings.Skip(jointGroups.Count > 0 ? 1 : 0)
            .Where(s => !s.IsOptional || fields[s.Name] is not null)
            .ReadEach(s => SettingChoice.ReadAxis(PaperSymbols.AsGiven(s, map), fields.Require(s.Name))));
        if (fields[MaskedPlan.Setting] is { } masked)
        {
            axes.Add(GridAxis.Read(masked, Masking.Name).Map(share => new SettingChoice(Masking, share.Node, scope =>
                share.Evaluate(Masking.Name, scope) is >= 0 and <= 1 and var value
                    ? new SettingValue.Number(value)
                    : throw share.Node.Error("'masked' is a probability, so it must lie between 0 and 1."))));
        }

        Combinations = GridAxis.Cross(axes, Place);
    }

    public Place Place { get; }

    public string SchemeTitle => scheme.Name;

    public IReadOnlyList<SettingChoice[]> Combinations { get; }

    public IEnumerable<string> SettingNames =>
        Combinations[0].Select(choice => choice.Setting.Name).Prepend(scheme.Settings[0].Name).Distinct();

    public static IReadOnlyList<IPlanAxis> Read(Node section, ModelSection model)
    {
        var entries = new List<IPlanAxis>();
        int plans = 0;
        foreach (Node item in section is ScalarNode ? [section] : section.AsItems("censoring plans", Limits.Cells))
        {
            MapNode map = item as MapNode
                ?? throw item.Error("a censoring plan is a mapping, such as {scheme: type-2, n: 20, r: 15}.");
            entries.Add(GroupCensoring.IsMeantBy(map, model.TestedGroups)
                ? new GroupCensoring(map, model)
                : new CensoringEntry(map, model));
            plans = GridAxis.CheckCells(plans + entries[^1].Combinations.Count, item.Place);
        }

        return entries;
    }

    /// <summary>A setting's formula sees the other settings, also under their symbols.</summary>
    public PlanAttempt Bind(
        SettingChoice[] combination, IReadOnlyDictionary<string, double> cellScope, TrueLaws? truth = null)
    {
        var scope = new Dictionary<string, double>(cellScope);
        var settings = new Dictionary<string, SettingValue>();
        try
        {
            for (List<SettingChoice> pending = [.. combination]; pending.Count > 0;)
            {
                int next = settings.Count < jointGroups.Count ? 0 : NextToBind(pending, scope);
                SettingChoice choice = pending[next];
                pending.RemoveAt(next);
                if ((settings[choice.Setting.Name] = choice.ValueIn(scope, truth)) is SettingValue.Number number)
                {
                    scope[choice.Setting.Name] = number.Value;
                    scope.TryAdd(choice.Setting.Symbol ?? choice.Setting.Name, number.Value);
                }

                if (combination.Length - pending.Count == jointGroups.Count)
                {
                    settings["n"] = new SettingValue.Number(scope["n"] = JointSizes(scope).Sum(size => (double)size));
                }
            }

            Plan plan = scheme.Create(settings, scope);
            plan = jointGroups.Count > 0 ? JointPlan.Of(plan, jointGroups, JointSizes(scope)) : plan;
            plan = settings.GetValueOrDefault(Masking.Name) is SettingValue.Number share
                ? new MaskedPlan(plan, share.Value)
                : plan;
            return new PlanAttempt(plan, null, plan.Units);
        }
        catch (DefinitionException fault)
        {
            Node? blamed = Array.Find(combination, choice => choice.Setting.Name == fault.Key)?.Node;
            var invalid = new InvalidPlan(
                settings.Select(setting => $"{setting.Key} = {Describe(setting.Value)}").Listed(),
                fault.Message,
                blamed?.Locate(fault) ?? Place.Error(fault.Message));
            return new PlanAttempt(
                null, invalid, settings.Values.OfType<SettingValue.Counts>().Sum(list => list.Values.Count));
        }
    }

    /// <summary>
    /// The first that waits for no other. In a circle it is the first, whose unknown name is reported.
    /// </summary>
    private static int NextToBind(List<SettingChoice> pending, Dictionary<string, double> scope)
    {
        bool IsAwaited(string name) => !scope.ContainsKey(name)
            && pending.Exists(other => other.Setting.Name == name || other.Setting.Symbol == name);
        bool Waits(SettingChoice choice) => choice.Quantity?.Variables.Any(IsAwaited)
            ?? pending.Exists(other => other.Setting.Kind == SettingKind.Count);

        return Waits(pending[0]) ? Math.Max(pending.FindIndex(choice => !Waits(choice)), 0) : 0;
    }

    private int[] JointSizes(Dictionary<string, double> scope) =>
    [
        .. from each in jointGroups
           let name = GroupPlans.NameOf("n", each)
           select scope[name] >= 1 ? (int)scope[name] : throw GivenSettings.Fault(name, $"{name} must be at least 1."),
    ];

    /// <summary>
    /// The keys that a model adds to a plan. Each is refused by name where the model has no use for it.
    /// </summary>
    private static IEnumerable<string> ModelKeys(MapNode map, ModelSection model, bool isOfOneGroup)
    {
        (string Key, string? Objection)[] keys =
        [
            (MaskedPlan.Setting, model.Definition.Causes.Count > 0
                ? null
                : "hides the cause of a failure, but the model has no 'causes'"),
            (JointPlan.Setting, isOfOneGroup ? "puts all groups on one test, so it cannot stand in the plan of one"
                : model.TestedGroups.Count > 1 ? null : "needs a model with two or more tested 'groups'"),
        ];
        foreach ((string key, string? objection) in keys)
        {
            if (objection is null)
            {
                yield return key;
            }
            else if (map.Entries.FirstOrDefault(entry => entry.Key.Spells(key)).Key is { } given)
            {
                throw given.Error($"'{key}' {objection}.");
            }
        }
    }

    public static Scheme FindScheme(MapNode map)
    {
        if (map.ValueOf(SchemeKey) is { } name)
        {
            return name is ListNode
                ? throw name.Error("a censoring plan has one scheme. For several, list the plans, each with its own. "
                    + "R's write_yaml does that with a data frame if you give it column.major = FALSE.")
                : name.AsEntry(SchemeCatalog.All, "scheme");
        }

        // Names a misspelt 'scheme' before complaining that there is none.
        string[] settings = [.. SchemeCatalog.SettingKeys];
        Fields fields =
            Fields.Of(map, [SchemeKey, .. settings, MaskedPlan.Setting, JointPlan.Setting], "a censoring plan");
        return map.Entries.Count == (fields[MaskedPlan.Setting] is null ? 1 : 2)
            ? SchemeCatalog.Find(SchemeOfBareN)!
            : fields.Require(SchemeKey, "type-2").AsEntry(SchemeCatalog.All, "scheme");
    }

    private static string Describe(SettingValue value) => value switch
    {
        SettingValue.Number number => number.Value.ToString(CultureInfo.InvariantCulture),
        SettingValue.Counts counts => $"[{counts.Values.Select(count => $"{count}").Listed()}]",
        SettingValue.Numbers numbers => $"[{numbers.Values.Select(number => $"{number}").Listed()}]",
        _ => ((SettingValue.Text)value).Value,
    };
}
