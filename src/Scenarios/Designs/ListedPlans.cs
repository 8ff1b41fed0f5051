using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Designs;

/// <summary>Plans as a study lists them. In a progressive one the removals may be left to a search.</summary>
internal sealed class ListedPlans : IPlanSource
{
    private const string Search = "search";

    private static readonly SchemeSetting Removals = SchemeSetting.Removals;

    private readonly List<(IPlanAxis Entry, bool IsOpen)> entries = [];

    public ListedPlans(Node list, ModelSection section)
    {
        foreach (Node item in list is ScalarNode ? [list] : list.AsItems("censoring plans", Limits.DesignOptions))
        {
            MapNode? open = item is MapNode map && !GroupCensoring.IsMeantBy(map, section.TestedGroups)
                ? WithOpenRemovals(map)
                : null;
            entries.AddRange(CensoringEntry.Read(open ?? item, section).Select(entry => (entry, open is not null)));
        }
    }

    public IEnumerable<string> SettingNames => entries.SelectMany(one => one.Entry.SettingNames);

    public double Count => entries.Sum(one => (double)one.Entry.Combinations.Count);

    /// <summary>If a plan leaves its removals to a search, the same with a pattern in their place; else null.</summary>
    public static MapNode? WithOpenRemovals(MapNode map)
    {
        Scheme scheme = CensoringEntry.FindScheme(map);
        MapEntry[] all = [.. PaperSymbols.Spelled(map, scheme).Entries];
        MapEntry[] given = [.. all.Where(entry => entry.Key.Spells(Removals.Name))];
        bool isOpen = scheme.Settings.FirstOrDefault(one => one.Part == RulePart.Removals) is { } setting
            && (given is [] ? !setting.IsOptional : given is [{ Value: ScalarNode { Text: Search } }]);
        if (isOpen && !all.Any(entry => entry.Key.Spells(SchemeSetting.Failures)))
        {
            throw map.Error("give the plan's 'removals', or the number of failures 'm' to have them searched.");
        }

        MapEntry pattern = new(new(Removals.Name, map.Place), new ScalarNode("last", map.Place));
        return isOpen ? new([.. all.Except(given), pattern], map.Place) : null;
    }

    public IReadOnlyList<DesignOption> Options(
        IReadOnlyList<Circumstances> circumstances, IReadOnlyList<IReadOnlyList<double>> thetas, List<string> notes)
    {
        List<DesignOption> options = [];
        foreach ((IPlanAxis entry, bool isOpen) in entries)
        {
            var skipped = new SkippedPlans(entry);
            foreach (SettingChoice[] settings in entry.Combinations)
            {
                foreach (Circumstances under in circumstances)
                {
                    PlanAttempt[] attempts = [.. thetas.Select(theta => Bind(entry, settings, under, theta))];
                    Array.ForEach(attempts, skipped.Add);
                    if (Array.Find(attempts, attempt => attempt.Plan is not null).Plan is { } plan)
                    {
                        thetas.ToList().ForEach(theta => PlanCheck.CheckEnds(under.Model, theta, plan, entry.Place));
                        options.Add(OptionOf(entry, settings, under, plan, isOpen));
                    }
                }
            }

            notes.AddRange(skipped.Report());
        }

        return options;
    }

    private static DesignOption OptionOf(
        IPlanAxis entry, SettingChoice[] settings, Circumstances under, Plan plan, bool isOpen)
    {
        int units = (int)plan.Scope.GetValueOrDefault("n", plan.Units);
        int most = isOpen ? SizeSection.MostUnitsWhenCostly : Limits.DesignUnits;
        if (units > most)
        {
            throw entry.Place.Error(
                $"n is past the limit of {most:N0} for {(isOpen ? "a search among removals" : "a design")}.");
        }

        return new(under.Model, under.Sweep, under.Aims, units, isOpen ? Freedom.Removals : Freedom.None, PlanFor)
        {
            Failures = isOpen ? (int)plan.Scope[SchemeSetting.Failures] : 0,
        };

        Plan? PlanFor(IReadOnlyList<double> theta, IReadOnlyList<int> removals) => Bind(
            entry,
            Array.ConvertAll(settings, choice => isOpen && choice.Setting.Part == RulePart.Removals
                ? choice with { Bind = _ => new SettingValue.Counts(removals) }
                : choice),
            under,
            theta).Plan;
    }

    private static PlanAttempt Bind(
        IPlanAxis entry, SettingChoice[] settings, Circumstances under, IReadOnlyList<double> theta)
    {
        var truth = new TrueLaws(under.Model, theta);
        return entry.Bind(settings, truth.ScopeWith(under.Sweep), truth);
    }
}
