using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Design;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Designs;

/// <summary>
/// Reads `design` for a model. It holds a censoring plan as a study does, but n counts the units of all groups
/// together, and the ranking shares them out.
/// </summary>
internal sealed class ModelDesignReader
{
    public const string Least = "least";

    public static readonly IReadOnlyList<string> OwnKeys =
        ["n", Least, JointPlan.Setting, "criterion", "at", "covariance", "cost", "budget"];

    private readonly ModelSection section;
    private readonly Fields design;
    private readonly CensoringEntry[] entries;
    private readonly bool isJoint;
    private InputException? firstFault;

    private ModelDesignReader(MapNode map, ModelSection section)
    {
        this.section = section;
        ILookup<bool, MapEntry> isOwn = map.Entries.ToLookup(entry => entry.Key.Find(OwnKeys) is not null);
        design = Fields.Of(new MapNode([.. isOwn[true]], map.Place), OwnKeys, "'design'");
        isJoint = design[JointPlan.Setting] is { } joint && (section.TestedGroups.Count > 1
            ? joint.AsOneOf(["true", "false"], "value of 'joint' called") == "true"
            : throw joint.Error("'joint' needs a model with two or more tested 'groups'."));

        // Each group's plan reads its own n from the numbers that it is given.
        MapEntry units = new(new("n", map.Place), new ScalarNode("n", design.Require("n", "40").Place));
        entries = [.. (isJoint ? [] : section.TestedGroups).DefaultIfEmpty().Select(group => new CensoringEntry(
            new MapNode(
                [units, .. isOwn[false].Select(entry => entry with { Value = OfGroup(entry, group) })], map.Place),
            section,
            isOfOneGroup: true))];
        if (entries.DistinctBy(entry => entry.Combinations.Count).Count() > 1)
        {
            throw map.Error(
                "where each group has a list for a setting, the lists go together, so they need one length.");
        }
    }

    /// <summary>Whether the file asks for more than the plans of a family alone.</summary>
    public static bool IsMeantBy(Fields file, ModelSection section) =>
        !section.Definition.IsOneFamily || file["sweep"] is not null
        || (section.Define(section.ReadFixed(file["fixed"])).OnlyLaw.MayNeverFail
            && (file["design"] as MapNode)?.Entries.Any(entry =>
                entry.Key.Find(["time", "censor"]) is not null) == true);

    public static ModelDesignFile Read(string name, YamlDocument document, Fields file, ModelSection section)
    {
        var reader = new ModelDesignReader(
            file.Require("design", "{scheme: type-1, n: 40, time: 100}").AsMap("'design'"), section);
        ModelDesign problem = reader.Read(file, document.Notes);
        return new(name, document.Source, problem, reader.design, [.. document.Notes.Distinct()]);
    }

    private ModelDesign Read(Fields file, List<string> notes)
    {
        var swept = new SweptModel(section, file["fixed"]);
        IReadOnlyList<KeyValuePair<string, double>[]> sweeps =
            SweepSection.Read(file["sweep"], entries[0].SettingNames.Append(ModelDesign.Observed), [section]);
        notes.AddRange(SweepSection.NotesOnUnusedNames(file, section.Names.Open));
        int least = (int?)design[Least]?.AsWhole($"'{Least}'", 1, Limits.DesignUnits) ?? 1;
        IReadOnlyList<int> sizes = ReadSizes(least);
        if ((double)sweeps.Count * sizes.Count * entries[0].Combinations.Count > Limits.DesignOptions)
        {
            throw design.Place.Error($"the lists make more combinations than the limit of {Limits.DesignOptions:N0}.");
        }

        Criterion? criterion = design["criterion"] is not { } named ? Criterion.LogQuantileVariance
            : Criterion.All.FirstOrDefault(known => named.AsScalar("the criterion").Find([known.Name]) is not null);
        DesignOption[] options =
        [
            .. from sweep in sweeps
               let model = swept.At(sweep)
               let target = criterion is null ? DesignReader.ReadTarget(design, model, sweep) : null
               from size in sizes
               from settings in Enumerable.Range(0, entries[0].Combinations.Count)
               select new DesignOption(model, sweep, size, PlanMaker(settings, sweep)) { Target = target },
        ];
        List<Belief> beliefs =
            BeliefSection.Read(file["priors"], design, section, options[0].Model, PriorRule.MostParameters);
        var problem = new ModelDesign(options, criterion, beliefs)
        {
            Least = least,
            IsBayesian = DesignReader.ReadIsBayesian(design["covariance"], beliefs, options[0].Model, notes),
            Cost = design["cost"] is { } cost
                ? cost.Interpret(() => Formula.Parse(cost.AsScalar("the cost").Text))
                : null,
            Budget = design["budget"] is { } budget ? Quantity.ReadConstant(budget, "the budget") : null,
        };
        Check(problem);
        return problem;
    }

    /// <summary>A setting may have one value for each group, as in time: {low: 900, high: 300}.</summary>
    private Node OfGroup(MapEntry entry, string? group) =>
        entry.Value is MapNode map && group is not null
            && !map.Entries.All(key => key.Key.Find(GridAxis.RangeKeys) is not null)
            ? GroupNames.Open(map, section.Definition, entry.Key.Text.Quoted()).Require(group)
            : entry.Value;

    private IReadOnlyList<int> ReadSizes(int least)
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

    private Func<IReadOnlyList<int>, Plan?> PlanMaker(int settings, KeyValuePair<string, double>[] sweep)
    {
        var known = new Dictionary<(int Entry, int Units), Plan?>();
        return isJoint ? sizes => Bind(0, sizes.Sum()) is { } whole ? Join(whole, sizes) : null : EachByItself;

        Plan? EachByItself(IReadOnlyList<int> sizes)
        {
            Plan[] plans = [.. sizes.Select((size, group) => Bind(group, size)).OfType<Plan>()];
            return plans.Length < sizes.Count ? null
                : plans is [Plan only] ? only
                : GroupPlans.Of(section.TestedGroups, plans);
        }

        Plan? Bind(int entry, int units)
        {
            if (!known.TryGetValue((entry, units), out Plan? plan))
            {
                var scope = new Dictionary<string, double>(sweep) { ["n"] = units };
                PlanAttempt attempt = entries[entry].Bind(entries[entry].Combinations[settings], scope);
                firstFault ??= attempt.Invalid?.Error;
                known[(entry, units)] = plan = attempt.Plan;
            }

            return plan;
        }
    }

    private Plan Join(Plan whole, IReadOnlyList<int> sizes) => whole is MaskedPlan masked
        ? new MaskedPlan(Join(masked.Unmasked, sizes), masked.Masked)
        : design[JointPlan.Setting]!.Interpret(() => JointPlan.Of(whole, section.TestedGroups, sizes));

    private void Check(ModelDesign problem)
    {
        Model model = problem.Model;
        if (model.HasMovingSupport)
        {
            throw design.Place.Error("an end of the support depends on a parameter, so there is no Fisher information "
                + "to rank plans by. Fix that parameter.");
        }

        if (problem is { Budget: not null, Cost: null })
        {
            throw design["budget"]!.Error("a budget needs a 'cost', such as 'cost: 5 * n + observed'.");
        }

        (DesignOption first, Plan? plan) = problem.Options
            .Select(option => (Option: option, Plan: option.PlanFor(option.EqualGroups)))
            .FirstOrDefault(pair => pair.Plan is not null);
        var sample = new ModelPlan(first, plan ?? throw firstFault!, null, null, 1) { Duration = new(1.0) };
        design["cost"]?.Interpret(() => problem.Cost!.Evaluate(sample.Scope(withDuration: true)));
        foreach (IReadOnlyList<double> theta in problem.Beliefs.Select(PriorRule.Centre))
        {
            foreach (Model each in problem.Options.Select(option => option.Model).Distinct())
            {
                section.Verify(each, theta, design["at"] ?? design["n"]!);
                PlanCheck.CheckEnds(each, theta, plan, design.Place);
            }

            if (problem.Criterion == Criterion.LogQuantileVariance
                && ModelAssessor.LawsOfInterest(model)
                    .Any(law => law.Quantile(0, theta) < 0 || law.CuredShare(theta) > 0))
            {
                throw (design["criterion"]?.Place ?? design.Place).Error($"{problem.Criterion.Name} needs lifetimes "
                    + "that are positive and finite. Use a-optimal, d-optimal or a target.");
            }
        }

        // A prior makes up for what the data cannot tell.
        if (!problem.IsBayesian)
        {
            section.CheckIdentifiable(model, [PriorRule.Centre(problem.Beliefs[0])]);
        }
    }
}
