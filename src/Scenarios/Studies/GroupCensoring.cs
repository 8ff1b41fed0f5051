using SimFarm.Estimators.Censoring;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>An entry of `censoring` that gives each tested group a plan of its own. Their lists are crossed.</summary>
internal sealed class GroupCensoring : IPlanAxis
{
    private readonly IReadOnlyList<string> groups;
    private readonly CensoringEntry[] entries;

    public GroupCensoring(MapNode map, ModelSection model)
    {
        (Place, groups) = (map.Place, model.TestedGroups);
        MapEntry[] masked = [.. map.Entries.Where(entry => IsMasking(entry, groups))];
        Fields plans =
            GroupNames.Open(new MapNode([.. map.Entries.Except(masked)], Place), model.Definition, "'censoring'");
        entries = [.. groups.Select(group => plans.Require(group, "{scheme: type-2, n: 20, r: 15}") is MapNode plan
            ? new CensoringEntry(new MapNode([.. plan.Entries, .. masked], plan.Place), model, isOfOneGroup: true)
            : throw plans[group]!.Error(
                $"the plan of {group.Quoted()} is one mapping, such as {{scheme: type-2, n: 20, r: 15}}. "
                + "To compare schemes, make 'censoring' a list."))];
        Combinations = GridAxis.Cross([.. entries.Select(entry => entry.Combinations)], Place)
            .Map(each => each.SelectMany(settings => settings).ToArray());
    }

    public Place Place { get; }

    public string SchemeTitle => string.Join(" + ", entries.Select(entry => entry.SchemeTitle).Distinct());

    public IReadOnlyList<SettingChoice[]> Combinations { get; }

    public IEnumerable<string> SettingNames =>
        entries.Zip(groups)
            .SelectMany(pair => pair.First.SettingNames.Select(name => GroupPlans.NameOf(name, pair.Second)));

    /// <summary>A single plan has a key that holds no plan, such as its scheme or its n.</summary>
    public static bool IsMeantBy(MapNode map, IReadOnlyList<string> groups) =>
        map.Entries.Any(entry => entry.Key.Find(groups) is not null && entry.Value is not ScalarNode)
        || map.Entries.Any(
            entry => entry.Value is MapNode inner && inner.Entries.Any(key => key.Key.Find(["scheme", "n"]) is not null)
            && !entry.Key.Spells(JointPlan.Setting));

    public PlanAttempt Bind(
        SettingChoice[] combination, IReadOnlyDictionary<string, double> cellScope, TrueLaws? truth = null)
    {
        List<Plan> plans = [];
        var scope = new Dictionary<string, double>(cellScope);
        int used = 0;
        foreach ((CensoringEntry entry, string group) in entries.Zip(groups))
        {
            PlanAttempt attempt = entry.Bind(
                combination[used..(used += entry.Combinations[0].Length)],
                scope,
                truth is null ? null : truth with { Group = group });
            if (attempt is not { Plan: { } plan })
            {
                InvalidPlan invalid = attempt.Invalid!;
                return attempt with { Invalid = invalid with { Settings = $"{invalid.Settings} for {group}" } };
            }

            // So that `n: n_strength` keeps two sizes in step.
            plans.Add(plan);
            foreach ((string name, double value) in plan.Scope)
            {
                scope[GroupPlans.NameOf(name, group)] = value;
            }
        }

        Plan whole = GroupPlans.Of(groups, plans);
        return new(whole, null, whole.Units);
    }

    private static bool IsMasking(MapEntry entry, IReadOnlyList<string> groups) =>
        entry.Key.Spells(MaskedPlan.Setting) && entry.Key.Find(groups) is null;
}
