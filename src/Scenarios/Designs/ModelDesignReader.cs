using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Design;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Designs;

/// <summary>Reads a plan file whose plans are given as in a study, for any model and scheme.</summary>
internal sealed class ModelDesignReader
{
    public const string Least = "least";

    /// <summary>All that `design` holds if the plans are listed under `censoring`.</summary>
    public static readonly IReadOnlyList<string> JudgingKeys = ["criterion", "at", "covariance", "cost", "budget"];

    public static readonly IReadOnlyList<string> OwnKeys = ["n", Least, JointPlan.Setting, .. JudgingKeys];

    private const int MostCriteria = 8;

    private readonly ModelSection section;
    private readonly Fields design;
    private readonly IPlanSource plans;
    private readonly int least = 1;

    private ModelDesignReader(MapNode map, Node? listed, ModelSection section)
    {
        this.section = section;
        if (listed is not null)
        {
            design = Fields.Of(map, JudgingKeys, "'design', where 'censoring' lists the plans,");
            plans = new ListedPlans(listed, section);
            return;
        }

        ILookup<bool, MapEntry> isOwn = map.Entries.ToLookup(entry => entry.Key.Find(OwnKeys) is not null);
        design = Fields.Of(new MapNode([.. isOwn[true]], map.Place), OwnKeys, "'design'");
        least = (int?)design[Least]?.AsWhole($"'{Least}'", 1, Limits.DesignUnits) ?? 1;
        MapEntry units = new(new("n", map.Place), design.Require("n", "40"));
        var plan = new MapNode([units, .. isOwn[false]], map.Place);
        if (CensoringEntry.FindScheme(plan).Settings.Any(setting => setting.Keys.Contains(SchemeSetting.Failures)))
        {
            plan = new([.. plan.Entries.Select(ObservedAsM)], map.Place);
        }

        plans = section.TestedGroups.Count <= 1 && ListedPlans.WithOpenRemovals(plan) is not null
            ? new ListedPlans(plan, section)
            : new AllocatedPlans(design, plan.Entries.Skip(1), section, least);
    }

    public static bool IsMeantBy(Fields file, ModelSection section) =>
        !section.Definition.IsOneFamily || AsksForMore(file);

    /// <summary>Than the best ranks or removals under a <see cref="RankableScheme"/>, by one criterion.</summary>
    public static bool AsksForMore(Fields file)
    {
        static bool GoesBeyond(MapEntry entry) => entry.Key.Find(DesignReader.DesignKeys) switch
        {
            null => entry.Key.Find([.. SchemeCatalog.SettingKeys]) is not null,
            "criterion" => entry.Value is ListNode,
            "scheme" => (entry.Value as ScalarNode)?.Find([.. SchemeCatalog.All.Spellings()]) is { } name
                && !RankableScheme.All.Any(known => known.Name == SchemeCatalog.Find(name)!.Name),
            _ => false,
        };

        return file["sweep"] is not null || file["censoring"] is not null
            || (file["design"] as MapNode)?.Entries.Any(GoesBeyond) == true;
    }

    public static ModelDesignFile Read(string name, YamlDocument document, Fields file, ModelSection section)
    {
        string example = file["censoring"] is null ? "{scheme: type-1, n: 40, time: 100}" : "{at: prior-mean}";
        var reader = new ModelDesignReader(
            file.Require("design", example).AsMap("'design'"), file["censoring"], section);
        ModelDesign problem = reader.Read(file, document.Notes);
        return new(name, document.Source, problem, reader.design, [.. document.Notes.Distinct()]);
    }

    private static MapEntry ObservedAsM(MapEntry entry) => entry.Key.Spells(ModelDesign.Observed)
        ? entry with { Key = new(SchemeSetting.Failures, entry.Key.Place) }
        : entry;

    private ModelDesign Read(Fields file, List<string> notes)
    {
        var swept = new SweptModel(section, file["fixed"]);
        IReadOnlyList<KeyValuePair<string, double>[]> sweeps =
            SweepSection.Read(file["sweep"], plans.SettingNames.Append(ModelDesign.Observed), [section]);
        notes.AddRange(SweepSection.NotesOnUnusedNames(file, section.Names.Open));
        if (sweeps.Count * plans.Count > Limits.DesignOptions)
        {
            throw design.Place.Error($"the lists make more combinations than the limit of {Limits.DesignOptions:N0}.");
        }

        Circumstances[] circumstances =
        [
            .. from sweep in sweeps
               let each = swept.At(sweep)
               select new Circumstances(each, sweep, ReadAims(each, sweep)),
        ];
        Model model = circumstances[0].Model;
        List<Belief> beliefs = BeliefSection.Read(file["priors"], design, section, model, PriorRule.MostParameters);
        IReadOnlyList<double>[] thetas = [.. beliefs.Select(PriorRule.Centre)];
        foreach (Model each in circumstances.Select(under => under.Model).Distinct())
        {
            Array.ForEach(thetas, theta => section.Verify(each, theta, design["at"] ?? file["priors"]!));
        }

        var problem = new ModelDesign(plans.Options(circumstances, thetas, notes), beliefs)
        {
            Least = least,
            IsBayesian = DesignReader.ReadIsBayesian(design["covariance"], beliefs, model, notes),
            Cost = design["cost"]?.AsFormula("the cost"),
            Budget = design["budget"] is { } budget ? Quantity.ReadConstant(budget, "the budget") : null,
        };
        Check(problem, thetas);
        return problem;
    }

    private Aim[] ReadAims(Model model, KeyValuePair<string, double>[] sweep) => design["criterion"] is not { } named
        ? [new(Criterion.LogQuantileVariance)]
        : [.. named.AsItems("criteria", MostCriteria).Select(item => item.AsScalar("the criterion"))
            .Select(item => Criterion.All.FirstOrDefault(known => item.Spells(known.Name)) is { } criterion
                ? new Aim(criterion)
                : new Aim(null, DesignReader.ReadTarget(item, model, sweep)))
            .DistinctBy(aim => aim.Name)];

    private void Check(ModelDesign problem, IReadOnlyList<double>[] thetas)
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

        // Plans of different schemes offer different names to a cost.
        foreach (DesignOption option in problem.Cost is null ? [] : problem.Options)
        {
            if (option.PlanFor(thetas[0], option.Start) is { } plan)
            {
                var sample = new ModelPlan(option, plan, [], null, 1) { Duration = new(1.0) };
                design["cost"]!.Interpret(() => problem.Cost!.Evaluate(sample.Scope(withDuration: true)));
            }
        }

        Criterion logarithmic = Criterion.LogQuantileVariance;
        if (problem.Aims.Any(aim => aim.Named == logarithmic) && ModelAssessor.LawsOfInterest(model)
            .Any(law => thetas.Any(theta => law.Quantile(0, theta) < 0 || law.CuredShare(theta) > 0)))
        {
            throw (design["criterion"]?.Place ?? design.Place).Error($"{logarithmic.Name} needs lifetimes "
                + "that are positive and finite. Use a-optimal, d-optimal or a target.");
        }

        // A prior makes up for what the data cannot tell.
        if (!problem.IsBayesian)
        {
            section.CheckIdentifiable(model, [thetas[0]]);
        }
    }
}
