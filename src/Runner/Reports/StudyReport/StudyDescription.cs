using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Yaml;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>The parts of a study in words. Without the study itself, formulas, priors and options go unsaid.</summary>
internal sealed class StudyDescription(IReadOnlyList<SummaryRow> rows, Manifest manifest, Study? study)
{
    private const int MostListed = 12;

    private readonly Dimensions dimensions = new(rows);
    private readonly List<SummaryRow> cells = [.. rows.OnePerCell()];

    public IReadOnlyList<SummaryRow> Rows => rows;

    public Manifest Manifest => manifest;

    public int Cells => cells.Count;

    public string Fitted => Distribution(study?.Model, "family");

    /// <summary>Null unless the samples come from another family than the fitted one.</summary>
    public string? Generator =>
        dimensions.Find("generator") is { Role: Role.Setting } ? Distribution(study?.Generator, "generator") : null;

    public string? Known => study?.Model.Fixed is { Count: > 0 } known
        ? Wording.List(known.Select(pair => $"{Wording.Symbols(pair.Key)} = {Wording.Number(pair.Value)}"))
        : null;

    public string Theta => Values([.. dimensions.Design.Where(dimension => dimension.Role == Role.Theta)], cells);

    public List<string> Plans => [.. cells.GroupBy(dimensions.Find("scheme")!.Plain).Select(scheme =>
    {
        List<Dimension> settings = [.. dimensions.Design.Where(
            one => one.Role is Role.Plan or Role.Pattern && one.Value(scheme.First()) is not null)];
        string[] names = scheme.Key.Split(" + ");
        string[] columns = [.. settings.Select(one => one.Name)];
        string? group = study?.Model.TestedGroups is [var first, _, ..] ? first.Name : null;
        string whose = group is null ? ""
            : names.Length > 1 ? ", for the groups in that order,"
            : !columns.Contains("n") ? ", by a plan for each group,"
            : columns.Contains(GroupPlans.NameOf("n", group)) ? " of all groups in one joint test,"
            : " of each group";
        return Wording.List(names.Select(name => Terminology.Scheme(name) + Source(SchemeCatalog.All.Named(name))))
            + $"{whose} with {Values(settings, [.. scheme])}"
            + PlanWording.Explain(names, columns, PlansOf(scheme.DistinctBy(row => string.Join(' ', settings
                .Where(one => one.Role == Role.Pattern || one.Name is "n" or "m").Select(one => one.Plain(row))))));
    })];

    public List<string> Sweeps =>
        [.. dimensions.Design.Where(one => one.Role == Role.Sweep).Select(sweep => Values([sweep], cells))];

    public List<string> Targets => [.. rows.Select(row => Wording.Symbols(row.Target)).Distinct()];

    public List<string> Losses => [.. rows.Select(row => row.Loss).OfType<string>().Distinct()];

    /// <summary>Such as "90% and 95%".</summary>
    public string Levels => Wording.Percents(
        rows.Select(row => row.Level).OfType<double>().Distinct().DefaultIfEmpty(manifest.Level));

    public List<string> Intervals => [.. rows.Select(row => row.Interval).OfType<string>().Distinct()];

    /// <summary>Each prior's name, with its marginals where they are known.</summary>
    public List<(string Name, string? Marginals)> Priors =>
        [.. rows.Select(row => row.Prior).OfType<string>().Distinct().Select(name =>
            (name, study is null ? null : Marginals(study, name)))];

    private IEnumerable<Estimator> Estimators => study?.Cells[0].Estimators ?? [];

    /// <summary>Each method's label, with its choice of options where that is known.</summary>
    public List<(string Label, bool IsBayesian, MethodChoice? Choice)> Methods =>
    [
        .. rows.DistinctBy(row => row.Method).Select(row =>
            (row.Method, row.Prior is not null,
                Estimators.FirstOrDefault(one => one.Method.Label == row.Method)?.Method)),
    ];

    public List<(string Name, string Value)> Facts()
    {
        (string Name, string? Value)[] facts =
        [
            ("Family", Fitted),
            ("Samples from", Generator),
            ("True values", Theta),
            ("Known", Known),
            ("Plans", string.Join("; ", Plans)),
            ("Swept", string.Join("; ", Sweeps)),
            ("Methods", string.Join(", ", Methods.Select(method => Terminology.Printed(method.Label)))),
            ("Priors",
                string.Join("; ", Priors.Select(one => one.Marginals is { } text ? $"{one.Name}: {text}" : one.Name))),
            ("Targets", string.Join(", ", Targets)),
            ("Losses", string.Join(", ", Losses.Select(Terminology.Printed))),
            ($"{Levels} intervals", string.Join(", ", Intervals.Select(Terminology.Printed))),
        ];
        return [.. facts.Where(fact => fact.Value is { Length: > 0 }).Select(fact => (fact.Name, fact.Value!))];
    }

    private IEnumerable<Plan> PlansOf(IEnumerable<SummaryRow> some) =>
        study is null ? [] : some.Select(row => study.Cells[row.Cell - 1].Experiment.Plan);

    /// <summary>With numbers where all cells agree on them, and else with the study file's formulas.</summary>
    private static string Marginals(Study study, string name)
    {
        var priors = study.Cells.Select(
            cell => cell.Estimators.First(estimator => estimator.Prior?.Name == name).Prior!);
        var first = priors.First();

        // One pass that keeps no prior, since each of 100,000 cells may have its own.
        HashSet<int> varying = [.. priors.SelectMany(prior => Enumerable.Range(0, first.Marginals.Count)
            .Where(index => prior.Marginals[index].Text != first.Marginals[index].Text))];
        return Wording.List(study.Model.Parameters.Select((parameter, index) =>
        {
            string text = first.Marginals[index].Text;
            if (varying.Contains(index))
            {
                Node all = Inside(YamlDocument.Parse(study.Source, study.Name).Root, "priors");
                text = Inside(Inside(all, name), parameter.Name) is ScalarNode written
                    ? written.Text
                    : $"{text} in the first setting";
            }

            return $"{Wording.Symbols(parameter.Name)} ~ {Terminology.Formula(text)}";
        })) + string.Concat(first.Remarks.Select(remark => $", {Terminology.Formula(remark)}"));

        // A lone prior needs no name, and a lone parameter no key.
        static Node Inside(Node node, string key) => (node as MapNode)?.ValueOf(key) ?? node;
    }

    /// <summary>"(n, r) = (15, 12) and (30, 24)", or for a large grid each setting's own values.</summary>
    private static string Values(List<Dimension> tuple, List<SummaryRow> some)
    {
        List<string> labels = [.. some.Select(cell => Dimensions.Label(tuple, cell)).Distinct()];
        string heading = tuple is [{ Role: Role.Pattern }] or not [_]
            ? $"({string.Join(", ", tuple.Select(one => one.Role == Role.Pattern ? one.Name : one.Heading))})"
            : tuple[0].Heading;
        return labels.Count <= MostListed ? $"{heading} = {Wording.List(labels)}"
            : tuple.Count > 1
                ? $"{labels.Count} combinations of {string.Join("; ", tuple.Select(one => Values([one], some)))}"
            : $"{labels.Count} values of {tuple[0].Heading} from "
                + $"{tuple[0].Label(some.MinBy(tuple[0].Number) ?? some[0])} "
                + $"to {tuple[0].Label(some.MaxBy(tuple[0].Number) ?? some[^1])}";
    }

    private static string Source(Scheme? scheme) => scheme?.Citation is { } citation ? $" ({citation})" : "";

    private string Distribution(Model? family, string column)
    {
        string typed = dimensions.Find(column)!.Plain(cells[0]);
        return family is null ? $"{Terminology.Family(typed)} distribution" : ModelWording.Describe(family);
    }
}
