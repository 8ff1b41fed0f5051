using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Designs;

/// <summary>
/// A plan under `design` itself. It is as in a study, but n counts the units of all groups together, and the ranking
/// shares them out.
/// </summary>
internal sealed class AllocatedPlans : IPlanSource
{
    private readonly ModelSection section;
    private readonly Fields design;
    private readonly CensoringEntry[] entries;
    private readonly IReadOnlyList<int> totals;
    private readonly bool isJoint;
    private InputException? firstFault;

    /// <param name="settings">The scheme and its settings other than n.</param>
    public AllocatedPlans(Fields design, IEnumerable<MapEntry> settings, ModelSection section, int least)
    {
        (this.section, this.design) = (section, design);
        isJoint = design[JointPlan.Setting] is { } joint && (section.TestedGroups.Count > 1
            ? joint.AsOneOf(["true", "false"], "value of 'joint' called") == "true"
            : throw joint.Error("'joint' needs a model with two or more tested 'groups'."));

        // Each group's plan reads its own n from the numbers that it is given.
        MapEntry units = new(new("n", design.Place), new ScalarNode("n", design.Require("n", "40").Place));
        entries = [.. (isJoint ? [] : section.TestedGroups).DefaultIfEmpty().Select(group => new CensoringEntry(
            new MapNode(
                [units, .. settings.Select(entry => entry with { Value = OfGroup(entry, group) })], design.Place),
            section,
            isOfOneGroup: true))];
        if (entries.DistinctBy(entry => entry.Combinations.Count).Count() > 1)
        {
            throw design.Place.Error(
                "where each group has a list for a setting, the lists go together, so they need one length.");
        }

        totals = ReadTotals(least);
    }

    public IEnumerable<string> SettingNames => entries[0].SettingNames;

    public double Count => (double)totals.Count * entries[0].Combinations.Count;

    public IReadOnlyList<DesignOption> Options(
        IReadOnlyList<Circumstances> circumstances, IReadOnlyList<IReadOnlyList<double>> thetas, List<string> notes)
    {
        DesignOption[] options =
        [
            .. from under in circumstances
               from total in totals
               from settings in Enumerable.Range(0, entries[0].Combinations.Count)
               select new DesignOption(
                   under.Model, under.Sweep, under.Aims, total, Freedom.Allocation, MakerOf(settings, under)),
        ];
        foreach (IReadOnlyList<double> theta in thetas)
        {
            Plan plan = options.Select(option => option.PlanFor(theta, option.Start)).OfType<Plan>().FirstOrDefault()
                ?? throw firstFault!;
            circumstances.ToList().ForEach(under => PlanCheck.CheckEnds(under.Model, theta, plan, design.Place));
        }

        return options;
    }

    /// <summary>A setting may have one value for each group, as in time: {low: 900, high: 300}.</summary>
    private Node OfGroup(MapEntry entry, string? group)
    {
        bool NamesPatterns(MapNode map) => entry.Key.Find(SchemeSetting.Removals.Keys) is not null
            && !map.Entries.Any(key => key.Key.Find(section.TestedGroups) is not null);

        return entry.Value is MapNode map && group is not null && !NamesPatterns(map)
            && !map.Entries.All(key => key.Key.Find(GridAxis.RangeKeys) is not null)
            ? GroupNames.Open(map, section.Definition, entry.Key.Text.Quoted()).Require(group)
            : entry.Value;
    }

    private IReadOnlyList<int> ReadTotals(int least)
    {
        int groups = Math.Max(section.TestedGroups.Count, 1);
        return [.. GridAxis.Read(design["n"]!, "n", whole: true).Select(size => size.EvaluateWhole("n") switch
        {
            > Limits.DesignUnits =>
                throw size.Node.Error($"n is past the limit of {Limits.DesignUnits:N0} for a design."),
            var units when units < groups * least =>
                throw size.Node.Error($"n counts the units of all groups, so it must be at least {groups * least}."),
            var units => units,
        }).Distinct()];
    }

    private PlanMaker MakerOf(int settings, Circumstances under)
    {
        var known = new Dictionary<(IReadOnlyList<double> Theta, int Entry, int Units), Plan?>();
        return isJoint
            ? (theta, sizes) => Bind(theta, 0, sizes.Sum()) is { } whole ? Join(whole, sizes) : null
            : EachByItself;

        Plan? EachByItself(IReadOnlyList<double> theta, IReadOnlyList<int> sizes)
        {
            Plan[] plans = [.. sizes.Select((size, group) => Bind(theta, group, size)).OfType<Plan>()];
            return plans.Length < sizes.Count ? null
                : plans is [Plan only] ? only
                : GroupPlans.Of(section.TestedGroups, plans);
        }

        Plan? Bind(IReadOnlyList<double> theta, int entry, int units)
        {
            if (!known.TryGetValue((theta, entry, units), out Plan? plan))
            {
                var truth = new TrueLaws(
                    under.Model, theta, entries.Length > 1 ? section.TestedGroups[entry] : null);
                PlanAttempt attempt = entries[entry].Bind(
                    entries[entry].Combinations[settings], truth.ScopeWith([.. under.Sweep, new("n", units)]), truth);
                firstFault ??= attempt.Invalid?.Error;
                known[(theta, entry, units)] = plan = attempt.Plan;
            }

            return plan;
        }
    }

    private Plan Join(Plan whole, IReadOnlyList<int> sizes) => whole is MaskedPlan masked
        ? new MaskedPlan(Join(masked.Unmasked, sizes), masked.Masked)
        : design[JointPlan.Setting]!.Interpret(() => JointPlan.Of(whole, section.TestedGroups, sizes));
}
