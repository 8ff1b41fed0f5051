using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Censoring.Schemes;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Analyses;

/// <summary>One of the plans under `cut`, with one of its seeds.</summary>
internal sealed record CutPlan(string? Name, Plan Plan, ulong Seed, Place Place);

/// <summary>
/// Reads the plans under `cut`. They are those of a study, but may have a name and seeds, and need not say how many
/// units or records the data have.
/// </summary>
/// <param name="lives">Of each tested group.</param>
internal sealed class CutPlans(ModelSection model, IReadOnlyList<IReadOnlyList<double>> lives, ulong seed)
{
    public const string NameKey = "name", SeedKey = "seed";

    // Stands for each group's own size in a plan that they share.
    private const string Available = "available";

    public IReadOnlyList<CutPlan> Read(Node section)
    {
        CutPlan[] plans = [.. section.AsItems("plans under 'cut'").SelectMany(ReadEntry).Take(Limits.ListedItems + 1)];
        return plans.Length <= Limits.ListedItems
            ? plans
            : throw section.Error($"'cut' gives more samples than the limit of {Limits.ListedItems}.");
    }

    private static Scheme? SchemeOf(MapNode map) =>
        map.ValueOf("scheme") is ScalarNode name ? name.AsEntry(SchemeCatalog.All, "scheme") : null;

    /// <summary>Adds n, or the m of records, unless the plan has it.</summary>
    private static MapNode Sized(MapNode map, string available)
    {
        if (SchemeOf(map) is not { Settings: [{ Name: "n" or SchemeSetting.Failures } size, ..] } scheme
            || (map.ValueOf(size.Name) ?? map.ValueOf(JointPlan.Setting)) is not null)
        {
            return map;
        }

        string? sets = scheme.Settings
            .FirstOrDefault(one => one.Part == RulePart.GroupSize && map.ValueOf(one.Name) is not null)?.Name;
        var value = new ScalarNode(sets is null ? available : $"floor({available} / {sets})", map.Place);
        return new([new(new ScalarNode(size.Name, map.Place), value), .. map.Entries], map.Place);
    }

    private IEnumerable<CutPlan> ReadEntry(Node item)
    {
        MapNode typed = item as MapNode
            ?? throw item.Error("a plan under 'cut' is a mapping, such as {scheme: progressive, removals: first(10)}.");
        var map = new MapNode(
            [.. typed.Entries.Where(entry => entry.Value is MapNode || entry.Key.Find([NameKey, SeedKey]) is null)],
            typed.Place);
        ulong[] seeds = typed.ValueOf(SeedKey) is { } given and not MapNode
            ? [.. given.AsItems("seeds").Select(one => (ulong)one.AsWhole("the seed", 0, ulong.MaxValue)).Distinct()]
            : [seed];
        string? name = typed.ValueOf(NameKey) is { } label and not MapNode ? label.AsLabel("the sample's name") : null;
        return from plan in GroupCensoring.IsMeantBy(map, model.TestedGroups) ? ForEachGroup(map) : Shared(map)
               from own in seeds
               select new CutPlan(
                   name ?? plan.Settings.Select(setting => setting.Label).OfType<string>().FirstOrDefault(),
                   plan,
                   own,
                   item.Place);
    }

    private IEnumerable<Plan> ForEachGroup(MapNode map)
    {
        IEnumerable<MapEntry> entries = map.Entries.Select(entry =>
            entry.Value is MapNode plan && entry.Key.Find(model.TestedGroups) is { } group
                ? entry with { Value = Sized(plan, $"{Size(plan, model.TestedGroups.ToList().IndexOf(group))}") }
                : entry);
        var axis = new GroupCensoring(new MapNode([.. entries], map.Place), model);
        return axis.Combinations.Select(settings => Bind(axis, settings, []));
    }

    private IEnumerable<Plan> Shared(MapNode map)
    {
        var axis = new CensoringEntry(Sized(map, Available), model);
        foreach (SettingChoice[] settings in axis.Combinations)
        {
            Plan[] own =
                [.. lives.Select((_, group) => Bind(axis, settings, new() { [Available] = Size(map, group) }))];
            yield return own.All(plan => plan.Key == own[0].Key) ? own[0] : GroupPlans.Of(model.TestedGroups, own);
        }
    }

    private int Size(MapNode plan, int group) => SchemeOf(plan) is Records records
        ? Cutter.RecordsOf(lives[group], records.IsUpper).Count
        : lives[group].Count;

    private static Plan Bind(IPlanAxis axis, SettingChoice[] settings, Dictionary<string, double> scope) =>
        axis.Bind(settings, scope) is var attempt && attempt.Plan is { } plan ? plan : throw attempt.Invalid!.Error;
}
