using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Design;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Designs;

/// <summary>
/// Turns a plan file into a design problem, or throws <see cref="InputException"/> with all of its faults.
/// </summary>
internal static class DesignReader
{
    public const string Posterior = "posterior";

    public static readonly IReadOnlyList<string> DesignKeys =
        ["scheme", "n", "observed", "criterion", "at", "covariance", "cost", "budget"];

    public static readonly IReadOnlyList<string> Covariances = [Posterior, "mle"];

    public static DesignRequest Read(string path) => Read(YamlDocument.Read(path));

    public static DesignRequest Parse(string text, string fileName) => Read(YamlDocument.Parse(text, fileName));

    private static DesignRequest Read(YamlDocument document) =>
        FileKind.Design.Read(document, file => Read(document, file), DesignReview.Run);

    private static DesignRequest Read(YamlDocument document, Fields file)
    {
        string name = CommonSettings.ReadName(file["name"], document);
        ModelSection section = ReadModel(file);
        if (section.Definition.Situations.FirstOrDefault(one => one.Family.IsDiscrete) is { Family.Name: var discrete })
        {
            throw (file["family"]?.Place ?? file.Place).Error(
                $"plans are ranked by the information in continuous times, but {discrete.Quoted()} is discrete. "
                + "To compare plans, list them under 'censoring' in a study and use 'simfarm run'.");
        }

        if (ModelDesignReader.IsMeantBy(file, section))
        {
            return ModelDesignReader.Read(name, document, file, section);
        }

        Model family = section.Verify(section.Define(section.ReadFixed(file["fixed"])));
        Fields design = Fields.Of(
            file.Require("design", "{scheme: doubly, n: 20, observed: 12}"), DesignKeys, "'design'");

        RankableScheme ranked = ReadScheme(design.Require("scheme", "doubly"));
        List<Belief> beliefs =
            BeliefSection.Read(file["priors"], design, section, family, ThetaGrid.MostAveragedParameters);
        if (beliefs.Any(belief => belief.Theta is { } theta && family.OnlyLaw.CuredShare(theta) > 0))
        {
            throw design.Require("scheme").Error(
                "the cdf ends below 1, so some units never fail and a test that waits for failures may never end. "
                + "Use type-1 with its 'time'. If every unit should fail, check the formula.");
        }

        var problem = new DesignProblem(
            family,
            ranked,
            SizeSection.Read(design, ranked, beliefs, document.Notes),
            ReadCriterion(design, family, beliefs),
            beliefs)
        {
            IsBayesian = ReadIsBayesian(design["covariance"], beliefs, family, document.Notes),
            Cost = design["cost"] is { } cost ? ReadCost(cost, ranked) : null,
            Budget = design["budget"] is { } budget ? Quantity.ReadConstant(budget, "the budget") : null,
        };
        return problem is { Budget: not null, Cost: null }
            ? throw design["budget"]!.Error("a budget needs a 'cost', such as 'cost: 5 * n + observed + 2 * duration'.")
            : new DesignFile(name, document.Source, problem, design, [.. document.Notes.Distinct()]);
    }

    public static ModelSection ReadModel(Fields file) =>
        new(file, file["family"] is { } named ? new(named) : null, file["design"]);

    public static RankableScheme ReadScheme(Node node)
    {
        string scheme = node.AsEntry(SchemeCatalog.All, "scheme").Name;
        return RankableScheme.All.First(known => known.Name == scheme);
    }

    public static Estimand ReadTarget(ScalarNode node, Model model, KeyValuePair<string, double>[] sweep)
    {
        try
        {
            return Target.Bind(Formula.Parse(node.Text), model, sweep.ToDictionary()) as Estimand
                ?? throw new DefinitionException("a prediction has no estimate whose variance could be made small.");
        }
        catch (DefinitionException fault)
        {
            throw node.Error(
                $"the criterion is one of {Criterion.All.Select(known => known.Name).Listed()}, or a target "
                + $"whose variance is to be small. As a target: {fault.Message}");
        }
    }

    public static Criterion ReadCriterion(Fields design, Model family, List<Belief> beliefs)
    {
        string[] names = [.. Criterion.All.Select(known => known.Name)];
        if (design["criterion"] is ScalarNode typed && typed.Find(names) is null
            && (typed.Text.Contains('(') || ModelSection.WordsIn(typed).Any(family.Scope.ContainsKey)))
        {
            return Criterion.OfTarget(ReadTarget(typed, family, []));
        }

        string? name = design["criterion"]?.AsOneOf(names, "criterion");
        Criterion criterion = Criterion.All.FirstOrDefault(known => known.Name == name)
            ?? Criterion.LogQuantileVariance;
        bool CanBeNegative(Belief belief) =>
            belief.Theta is { } theta ? family.OnlyLaw.Quantile(0, theta) < 0 : family.OnlyLaw.Lower.Bounds.Lower < 0;

        return criterion == Criterion.LogQuantileVariance && beliefs.Any(CanBeNegative)
            ? throw (design["criterion"]?.Place ?? design.Place).Error(
                $"{criterion.Name} needs positive lifetimes, but {family.Name.Quoted()} can be negative. "
                + "Use a-optimal or d-optimal.")
            : criterion;
    }

    public static bool ReadIsBayesian(Node? node, List<Belief> beliefs, Model family, List<string> notes)
    {
        bool hasPriors = beliefs[0].Prior is not null;
        if (node is null ? !hasPriors : node.AsOneOf(Covariances, "covariance") != Posterior)
        {
            return false;
        }

        if (!hasPriors)
        {
            throw node!.Error("the posterior covariance needs 'priors'.");
        }

        notes.AddRange(
            from belief in beliefs
            from part in family.Parameters.Zip(belief.Moments!.Variances)
            where part.Second is null
            select $"the prior {belief.Prior!.Name.Quoted()} gives {part.First.Name} no finite variance, "
                + "so it adds no information on it.");
        return true;
    }

    public static Formula ReadCost(Node node, RankableScheme ranked) => node.Interpret(() =>
    {
        Formula cost = node.AsFormula("the cost");

        // Any plan will do to find an unknown name or function.
        cost.Evaluate(DesignProblem.CostScope(ranked, new CandidatePlan(1, 1, 1), duration: 1));
        return cost;
    });
}
