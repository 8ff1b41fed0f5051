using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Design;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Designs;

/// <summary>The <see cref="Review"/> of a plan file.</summary>
internal static class DesignReview
{
    public static void Run(Review review)
    {
        (Fields file, FaultList faults) = (review.File, review.Faults);
        HashSet<string> swept = [.. ModelSection.WordsIn(file["sweep"])];
        review.MayBeKnown = swept.Contains;
        ModelSection? section = review.TryModel(DesignReader.ReadModel);
        var sweep = faults.Try(() => SweepSection.Read(file["sweep"], [], section is null ? [] : [section])[0]);
        Model? model = section is null || sweep is null || review.Lacks("fixed")
            ? null
            : faults.Try(() => new SweptModel(section, file["fixed"]).At(sweep));
        if (model is not null)
        {
            review.CheckEstimators(
                model,
                new(MethodCatalog.BuiltIn, [CommonSettings.DefaultLevel], section!.ParameterNames, []),
                new Dictionary<string, double>());
        }

        if (file["design"] is not MapNode map)
        {
            return;
        }

        // A model's design also holds the settings of its scheme.
        string[] keys =
        [
            .. DesignReader.DesignKeys.Union(ModelDesignReader.OwnKeys).Append(MaskedPlan.Setting)
                .Union(SchemeCatalog.SettingKeys),
        ];
        Fields Open(Node node) => Fields.Of(node, keys, "'design'");
        if (faults.Try(map, Open) is { } design)
        {
            bool isOfFamily = review.PlainModel is not null && !ModelDesignReader.AsksForMore(file)
                && keys.Except(DesignReader.DesignKeys).All(key => design[key] is null);
            CheckSettings(faults, design, isOfFamily);
            CheckAgainstModel(faults, design, model, isOfFamily);
        }
    }

    private static void CheckSettings(FaultList faults, Fields design, bool isOfFamily)
    {
        T? Check<T>(string key, Func<Node, T> read) where T : class =>
            design[key] is { } node ? faults.Try(node, read) : null;

        RankableScheme? ranked = isOfFamily ? Check("scheme", DesignReader.ReadScheme) : null;
        Check("scheme", node => node.AsEntry(SchemeCatalog.All, "scheme"));
        Check("covariance", node => node.AsOneOf(DesignReader.Covariances, "covariance"));
        Check<object>("budget", node => Quantity.ReadConstant(node, "the budget"));
        Check("cost", node => ranked is null ? node.AsFormula("the cost") : DesignReader.ReadCost(node, ranked));
        Check("n", node => GridAxis.Read(node, "n", whole: true));
        if (ranked is not null)
        {
            // Any single point of theta has the mildest limits on n.
            faults.Try(() => SizeSection.Read(design, ranked, [new Belief("", null, [])], []));
        }
    }

    private static void CheckAgainstModel(FaultList faults, Fields design, Model? model, bool isOfFamily)
    {
        if (model is null)
        {
            return;
        }

        if (design["at"] is MapNode or ListNode)
        {
            faults.Try(
                design["at"]!,
                at => ThetaSection.Read(at, model).Take(BeliefSection.MostBeliefs).ReadEach(point => point.Bind(null)));
        }

        string[] criteria = [.. Criterion.All.Select(known => known.Name)];
        if (design["criterion"] is ScalarNode typed && typed.Find(criteria) is null)
        {
            faults.Try<object>(() =>
                isOfFamily
                    ? DesignReader.ReadCriterion(design, model, [])
                    : DesignReader.ReadTarget(typed, model, []));
        }
    }
}
