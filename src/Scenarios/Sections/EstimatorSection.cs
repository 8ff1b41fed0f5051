using System.Globalization;
using SimFarm.Estimators;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>What a file as a whole settles for the estimators of each of its families.</summary>
/// <param name="ParameterNames">Of every fitted family, fixed ones included.</param>
internal sealed record EstimatorContext(
    MethodCatalog Catalog, IReadOnlyList<double> Levels, IReadOnlyList<string> ParameterNames, List<string> Notes)
{
    /// <summary>The family that draws the samples, if it is not the fitted one.</summary>
    public Model? Generator { get; init; }

    /// <summary>Whether the samples are drawn at known parameter values.</summary>
    public bool KnowsTruth { get; init; }
}

/// <summary>
/// `methods`, `priors`, `targets`, `losses` and `intervals` for one family. Their formulas may use a cell's numbers, so
/// they are bound cell by cell; neighbours that come out the same share their estimators, and so the solvers made for
/// those.
/// </summary>
internal sealed class EstimatorSection
{
    private const int MostShared = 256;

    private readonly Model family;
    private readonly IReadOnlyList<double> levels;
    private readonly bool hasOtherGenerator;
    private readonly IReadOnlyList<ListedMethod> methods;
    private readonly IReadOnlyList<PriorSection> priors;
    private readonly List<TargetSection> targetSections;
    private readonly List<ScalarNode>? losses;
    private readonly IReadOnlyList<IntervalKind> intervals;
    private readonly BoundedCache<Sharing, Estimator> estimators = new(MostShared);

    public EstimatorSection(Fields file, Model family, EstimatorContext context)
    {
        this.family = family;
        levels = context.Levels;
        hasOtherGenerator = context.Generator is not null;
        methods = MethodSection.Read(file["methods"], family, context);
        priors = PriorSection.Read(file["priors"], family, context.ParameterNames);
        targetSections = ReadTargets(file, context);
        TargetNodes = [.. targetSections.Select(target => target.Node)];
        losses = file["losses"] is { } listed ? ReadDistinct(listed, "losses", context.Notes) : null;
        intervals = ReadIntervals(file["intervals"], context.Notes);
        CheckBayesianParts(file, context.Notes);
        CheckRows(1, file.Place);
    }

    /// <summary>In the order of the targets in every estimator's questions.</summary>
    public IReadOnlyList<ScalarNode> TargetNodes { get; }

    /// <summary>Whether a method is given the swept names, so that it may use one that no formula does.</summary>
    public bool SeesSweep => methods.Any(method => method.Method.SeesCell);

    public bool HasIntervals => methods.Any(method => method.Method.Intervals.Any(intervals.Contains));

    /// <summary>Counts the rows of results by arithmetic, before anything that large is built.</summary>
    public void CheckRows(int cells, Place place)
    {
        long rows = (long)cells * TargetNodes.Count * methods.Sum(choice =>
        {
            long ownIntervals = choice.Method.Intervals.Count(intervals.Contains) * levels.Count;
            return choice.Method.IsBayesian ? priors.Count * ((losses?.Count ?? 1) + ownIntervals) : 1 + ownIntervals;
        });
        if (rows > Limits.SummaryRows)
        {
            throw place.Error(
                $"the results would have {rows:N0} rows, which is past the limit of {Limits.SummaryRows:N0}.");
        }
    }

    /// <param name="model">The cell's own, where the model's formulas use a sweep.</param>
    public IReadOnlyList<Estimator> Bind(IReadOnlyDictionary<string, double> scope, Model? model = null)
    {
        model ??= family;
        Target[] targets = [.. targetSections.Select(target => target.Bind(scope, model))];
        Loss[] boundLosses = losses is null
            ? [Loss.Squared]
            : [.. losses.Select(n => n.Interpret(() => Loss.Parse(n.Text, scope)))];
        Prior[] boundPriors = [.. priors.Select(prior => prior.Bind(scope, model))];

        var questions = new Questions(targets, boundLosses, intervals, levels) { TruthKey = TruthKey(targets) };
        string asked = string.Join(
            '\n', [model.Key, .. targets.Select(t => t.Key), .. boundLosses.Select(l => l.Key), questions.TruthKey]);
        return [.. from method in methods.Select(listed => InCell(listed.Bind(scope), scope, model))
                   from prior in method.Method.IsBayesian ? boundPriors : (Prior?[])[null]
                   let key = new Sharing(method.Label, method.Key, prior?.Name, prior?.Key, asked)
                   select estimators.Get(key, () => new(model, method, prior, questions))];
    }

    private MethodChoice InCell(MethodChoice method, IReadOnlyDictionary<string, double> scope, Model model) =>
        !method.Method.SeesCell ? method : method.In(CellFacts.Of(
            model,
            scope.Where(pair => !pair.Key.StartsWith(FormulaName.TruePrefix, StringComparison.Ordinal)),
            [.. TargetNodes.Select(node => node.Text)],
            levels[0]));

    /// <summary>
    /// An exponential's hazard(t) is the same estimate for every t, but another family's true hazard is not.
    /// </summary>
    private string TruthKey(Target[] targets) => hasOtherGenerator
        ? string.Concat(targets.OfType<Estimand>().SelectMany(target => target.NamedNumbers)
            .Select(number => string.Create(CultureInfo.InvariantCulture, $" {number:R}")))
        : "";

    private List<TargetSection> ReadTargets(Fields file, EstimatorContext context)
    {
        string[] parameters = [.. family.Parameters.Select(parameter => parameter.Name)];
        if (file["targets"] is { } listed)
        {
            // Where several families are compared, a parameter is a target of those that have it.
            string[] foreign =
                [.. context.ParameterNames.Except(family.Declared.Select(parameter => parameter.Name))];
            List<TargetSection> own =
                TargetSection.Read(listed, context.Notes).FindAll(target => target.Node.Find(foreign) is null);
            if (own.Count > 0)
            {
                return own.ConvertAll(target => target with { Node = InProperCase(target.Node, parameters) });
            }
        }

        string[] defaults = context.Generator is null ? parameters
            : family.TestedGroups is [_] ? ["quantile(0.5)"]
            : [.. family.TestedGroups.Select(group => $"quantile(0.5, {group.Name})")];
        return [.. defaults.Select(text => new TargetSection(new ScalarNode(text, file.Place)))];
    }

    /// <summary>As a key, Shape means shape, so it does as a target.</summary>
    private static ScalarNode InProperCase(ScalarNode target, string[] parameters) =>
        target.Find(parameters) is { } name && name.Equals(target.Text, StringComparison.OrdinalIgnoreCase)
            ? new ScalarNode(name, target.Place)
            : target;

    private static List<ScalarNode> ReadDistinct(Node list, string what, List<string> notes)
    {
        var seen = new HashSet<string>();
        var distinct = new List<ScalarNode>();
        foreach (ScalarNode item in list.AsItems(what)
            .SelectMany(item => ListArguments.Expand(item.AsScalar($"each of the {what}"))).Select(one => one.Call))
        {
            if (seen.Add(item.Text.Replace(" ", "", StringComparison.Ordinal)))
            {
                distinct.Add(item);
            }
            else
            {
                notes.Add(item.Place.Note($"{item.Text.Quoted()} is listed twice; it counts once."));
            }
        }

        return distinct.Count <= Limits.ListedItems
            ? distinct
            : throw list.Error($"there are more {what} than the limit of {Limits.ListedItems:N0}.");
    }

    private List<IntervalKind> ReadIntervals(Node? node, List<string> notes)
    {
        if (node is null)
        {
            return methods.Any(method => method.Method.PromisesLimits)
                ? [IntervalKind.Wald, IntervalKind.EqualTail, IntervalKind.OwnLimits]
                : [IntervalKind.Wald, IntervalKind.EqualTail];
        }

        var kinds = new List<IntervalKind>();
        foreach (Node item in node is ListNode { Items: [] } ? [] : node.AsItems("intervals"))
        {
            IntervalKind kind = item.AsEntry(IntervalKind.All, "interval");
            if (!methods.Any(method => method.Method.Intervals.Contains(kind)))
            {
                notes.Add(
                    item.Place.Note(
                        $"none of the methods gives the interval '{kind.Name}', so the results will not have it."));
            }

            kinds.Add(kind);
        }

        return [.. kinds.Distinct()];
    }

    private void CheckBayesianParts(Fields file, List<string> notes)
    {
        if (methods.FirstOrDefault(method => method.Method.IsBayesian) is { } bayesian)
        {
            if (priors.Count == 0)
            {
                string example = family.Parameters.Select(p => $"{p.Name}: {ExamplePrior(p)}").Listed();
                throw file.Require("methods").Error(
                    $"the method '{bayesian.Method.Name}' needs 'priors', such as 'priors: {{mine: {{{example}}}}}'.");
            }

            return;
        }

        foreach (string key in (string[])["priors", "losses"])
        {
            if (file[key] is { } unused)
            {
                notes.Add(unused.Place.Note(
                    $"none of the methods is Bayesian, so the {key} are not used. Add one, such as quadrature."));
            }
        }
    }

    private static string ExamplePrior(Parameter parameter) => parameter.Domain switch
    {
        _ when parameter.ClosedRange is var (lower, upper) && double.IsFinite(upper - lower) =>
            $"uniform({parameter.RangeText![1..^1]})",
        Domain.Real => "normal(0, 10)",
        Domain.Unit => "beta(1, 1)",
        _ => "gamma(2, 1)",
    };

    /// <summary>What two cells must agree in to share an estimator.</summary>
    private readonly record struct Sharing(string Label, string Method, string? Prior, string? PriorKey, string Asked);
}
