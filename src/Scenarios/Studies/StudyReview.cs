using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>The <see cref="Review"/> of a study file. Formulas are tried on the numbers of its first cell.</summary>
internal sealed class StudyReview(Review review)
{
    // Of the values of theta, or the plans, in one entry.
    private const int MostTried = 200;

    private readonly Dictionary<string, double> scope = [];
    private bool hasSweep, hasTheta, hasPlan;

    private Fields File => review.File;

    private FaultList Faults => review.Faults;

    public void Run(MethodCatalog methods)
    {
        HashSet<string> swept = [.. ModelSection.WordsIn(File["sweep"])];
        review.MayBeKnown = name => (!hasSweep && swept.Contains(name))
            || (!hasTheta && name.StartsWith(FormulaName.TruePrefix, StringComparison.Ordinal));

        ModelSection? section = review.TryModel(ModelSection.Read);
        SweptModel? fitted = section is null ? null : Swept(section);
        SweptModel? source = File["generate"] is not { } generate ? fitted
            : section is null ? null
            : Faults.Try(generate, node => StudyReader.ReadGenerator(node, File, section));
        var sweep = CheckSweep(section);
        Model? model = fitted is null ? null : Faults.Try(() => fitted.At(sweep));
        Model? generator = source == fitted ? model : source is null ? null : Faults.Try(() => source.At(sweep));
        CheckTheta(generator);
        CheckPlans(section ?? review.PlainModel);

        Predicate<string> inGrid = review.MayBeKnown;
        review.MayBeKnown = name => inGrid(name) || (!hasPlan && IsOfPlan(name));
        review.CheckEstimators(
            model,
            new(methods, [CommonSettings.DefaultLevel], section?.ParameterNames ?? [], []) { KnowsTruth = true },
            scope);
        CheckMeasures();
        if (File[TableSection.Key] is { } tables)
        {
            Faults.Try(tables, TableSection.Read);
        }
    }

    /// <summary>With a group's name or without, and whether typed or derived as m is from the removals.</summary>
    private static bool IsOfPlan(string name) => name.Split('_')[0] is var stem
        && (stem == "m" || SchemeCatalog.All.Any(scheme => scheme.Settings.Any(setting => setting.Name == stem)));

    /// <summary>A list without any mapping is one entry, and has at most one mistake of form.</summary>
    private static Node Entries(Node node) =>
        node is ListNode list && list.Items.Any(item => item is MapNode) ? node : new ListNode([node], node.Place);

    private SweptModel? Swept(ModelSection section) => File["fixed"] is { } known
        ? Faults.Try(known, node => new SweptModel(section, node))
        : new SweptModel(section, null);

    private KeyValuePair<string, double>[] CheckSweep(ModelSection? section)
    {
        IReadOnlyList<Node> axes = File["sweep"] switch
        {
            null => [],
            MapNode map => [.. map.Entries.Select(entry => new MapNode([entry], map.Place))],
            var other => [other],
        };
        var firsts = review.Each(
            new ListNode(axes, File.Place), axis => SweepSection.Read(axis, [], section is null ? [] : [section])[0]);
        hasSweep = firsts.Count == axes.Count;
        firsts.SelectMany(first => first).ToList().ForEach(pair => scope[pair.Key] = pair.Value);
        return [.. scope];
    }

    private void CheckTheta(Model? generator)
    {
        // Which parameters it needs depends on these keys.
        if (Faults.Try(
            () => File.Require("theta", ThetaSection.Example(generator?.Parameters.Select(p => p.Name) ?? [])))
            is not { } theta || generator is null || review.Lacks("fixed"))
        {
            return;
        }

        var firsts = review.Each(
            Entries(theta),
            entry => ThetaSection.Read(entry, generator).Take(MostTried).ReadEach(point => point.Bind(scope))[0]);
        hasTheta = firsts.Count > 0;
        foreach (var (name, value) in generator.Parameters.Select(parameter => parameter.Name)
            .Zip(firsts.FirstOrDefault([]), KeyValuePair.Create).Concat(generator.Fixed))
        {
            scope[FormulaName.TruePrefix + name] = value;
        }
    }

    private void CheckPlans(ModelSection? section)
    {
        if (Faults.Try(() => File.Require("censoring", Grid.ExamplePlan)) is not { } censoring || section is null)
        {
            return;
        }

        var plans = review.Each(
            Entries(censoring),
            entry => FirstPlan(CensoringEntry.Read(entry, section)[0]));
        foreach (var (name, value) in plans.SelectMany(first => first).Take(1).SelectMany(plan => plan.Scope))
        {
            hasPlan = true;
            scope.TryAdd(name, value);
        }
    }

    /// <summary>An invalid plan is a fault only if no cell has a valid one, and one cell cannot always tell.</summary>
    private Plan[] FirstPlan(IPlanAxis entry)
    {
        // A quantile needs the cell's true law.
        if (ModelSection.WordsIn(File["censoring"]).Contains(TrueLaws.Function, StringComparer.OrdinalIgnoreCase))
        {
            return [];
        }

        var attempts = entry.Combinations.Take(MostTried).ReadEach(settings => entry.Bind(settings, scope));
        bool isSameInEveryCell = !ModelSection.WordsIn(File["censoring"])
            .Any(word => scope.ContainsKey(word) || review.MayBeKnown(word));
        return attempts.Find(attempt => attempt.Plan is not null).Plan is { } plan ? [plan]
            : isSameInEveryCell && entry.Combinations.Count <= MostTried ? throw attempts[0].Invalid!.Error
            : [];
    }

    private void CheckMeasures()
    {
        review.Each(File["measures"], item => MeasureSection.ReadOne(item, hasIntervals: true));
        if (File["replications"] is { } replications)
        {
            Faults.Try(replications, node => ReplicationSection.Read(node, hasIntervals: true));
        }

        if (File["reference"] is { } reference && review.Estimators is { } estimators)
        {
            Faults.Try<object>(() => MeasureSection.ReadReference(reference, estimators));
        }
    }
}
