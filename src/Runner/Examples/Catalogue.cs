using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Design;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Examples;

/// <summary>Everything that a file can name, spelled as it is typed.</summary>
internal sealed class Catalogue(MethodCatalog methods)
{
    private const int Width = 110;
    private const int Indent = 26;

    private readonly (string Topic, IEnumerable<Item> Items)[] sections =
    [
        ("families", FamilyCatalog.WithDiscrete.Select(Describe)),
        ("generators", GeneratorCatalog.All.Select(Describe)),
        ("models", ModelKeys.All.Select(key => Describe(key, key.Name, $"example: {key.Example}"))),
        ("schemes", SchemeCatalog.All.Select(Describe)),
        ("methods", methods.All.Select(Describe)
            .Append(new(
                "script",
                "a function of yours",
                "any other name is the function of that name in the R or Python script that --with names",
                "example: by_median <- function(sample) c(scale = median(sample$times) / log(2))",
                "intervals: own-limits, bootstrap-p"))),
        ("intervals", IntervalKind.All.Select(kind => Describe(kind, kind.Name))),
        ("priors", PriorCatalog.All.Select(prior => Describe(prior))
            .Append(new(
                "conditional",
                "a conditional prior",
                "arguments may name other parameters; it is normalised for each of their values",
                "example: {shape: gamma(2, 1), scale: gamma(3 * shape, 0.5)}"))
            .Concat(PriorKeys.All.Select(key => Describe(key, $"{key.Name}:", $"example: {key.Example}")))),
        ("targets", TargetCatalog.All.Select(target => Describe(target, target.Usage))),
        ("losses", LossCatalog.All.Select(loss => Describe(loss, loss.Usage))
            .Append(new(
                "formula",
                "a formula",
                "of estimate and truth, whose posterior mean the estimate minimises",
                $"example: {LossFormula.Example}"))),
        ("measures", MeasureCatalog.All.Select(measure => Describe(measure, measure.Name))),
        ("statuses",
            Enum.GetValues<Status>().Select(status => new Item(status.Name(), status.Name(), status.Explanation()))),
        ("criteria",
            Criterion.All.Select(criterion => new Item(criterion.Name, criterion.Name, criterion.Description))),
        ("functions",
            [
                new Item("operators", "operators", "+ - * / ^, and inside brackets < <= > >= == != & | !"),
                .. FunctionCatalog.Named.Select(function => new Item(function.Name, function.Signature.Usage, "")),
                .. FamilyFunctions.All.Select(
                    function => new Item(function.Name, function.Signature.Usage, "in a family's formulas")),
            ]),
        ("examples", Examples()),
    ];

    public IEnumerable<string> Topics => sections.Select(section => section.Topic);

    /// <param name="wanted">A topic or an item's name; null for everything.</param>
    public void Write(string? wanted, TextWriter output)
    {
        bool Matches(string name) => wanted is null || Keys.Fold(name) == Keys.Fold(wanted);

        (string Topic, Item[] Items)[] shown = [.. sections
            .Select(
                s => (s.Topic, Items: s.Items.Where(item => Matches(s.Topic) || item.Spellings.Any(Matches)).ToArray()))
            .Where(section => section.Items.Length > 0)];
        if (shown.Length == 0)
        {
            string hint = Spelling.Hint(
                wanted!, Topics.Concat(sections.SelectMany(section => section.Items).Select(item => item.Name)));
            throw new InputException(
                $"There is no {wanted!.Quoted()} to "
                + $"list.{(hint.EndsWith('?') ? hint : Spelling.Hint(wanted!, Topics))}");
        }

        foreach ((int index, (string topic, Item[] items)) in shown.Index())
        {
            output.WriteLine($"{(index > 0 ? output.NewLine : "")}{Wording.Capitalized(topic)}");
            Array.ForEach(items, item => Write(item, output));
        }
    }

    private static void Write(Item item, TextWriter output)
    {
        string lead = $"  {item.Usage}  ";
        if (lead.Length > Indent)
        {
            output.WriteLine(lead.TrimEnd());
            lead = "";
        }

        foreach (string line in item.Lines)
        {
            PlainTable.WriteWrapped(line, lead.PadRight(Indent), Width, output);
            lead = "";
        }
    }

    // An iterator, so that a command that only names the topics does not read every example.
    private static IEnumerable<Item> Examples()
    {
        foreach (Example example in Example.All)
        {
            yield return new Item(example.Name, example.Name, $"({example.Command}) {example.Description}");
        }
    }

    private static Item Describe(ICatalogEntry entry, string usage, params IEnumerable<string> details) =>
        new(entry.Name, usage, [
            entry.Description,
            .. details,
            entry.Aliases.Count == 0 ? "" : $"also called {entry.Aliases.Listed()}",
            entry.Citation is null ? "" : $"source: {entry.Citation}"])
        {
            Spellings = [.. entry.Spellings()],
        };

    private static Item Describe(FamilyDefinition family) => Describe(
        family,
        family.Name,
        $"{family.FormulaKey}: {family.Formula}",
        Describe(family.Parameters),
        family is { Lower: "0", Upper: "inf" } ? "" : $"support: [{family.Lower}, {family.Upper}]");

    private static Item Describe(Generator generator) => Describe(
        generator,
        generator.Name,
        $"{FamilyDefinition.KeyOf(generator.Form)}: {generator.Formula}",
        generator.Parameters.Count == 0 ? "" : Describe(generator.Parameters),
        $"example: family: {{generator: {generator.Name}, baseline: weibull"
            + (generator.Kind == GeneratorKind.OfSupport ? ", support: [0, 10]}" : "}"));

    private static string Describe(IReadOnlyList<Parameter> parameters) =>
        $"parameters: {{{parameters.Select(p => $"{p.Name}: {ParameterSection.RangeOf(p)}").Listed()}}}";

    private static Item Describe(Scheme scheme)
    {
        // Times are those of an exponential law of mean 1, rounded.
        Plan example = scheme.Example(n: 20, quantile: p => Math.Round(-Math.Log(1 - p), 1));
        return Describe(scheme, scheme.Name, [
            .. scheme.Rule.Select(line => $"rule: {line}"),
            .. scheme.Settings.Select(setting =>
                $"{string.Join(" or ", setting.Keys)}{(setting.IsOptional ? " (optional)" : "")}: "
                + $"{setting.Description}"),
            $"example: {example.AsTyped}"]);
    }

    private static Item Describe(Method method) => Describe(method, method.Name, [
        .. method.Options.Select(option => $"{option.Name} (default {option.Show(option.Default)}): "
            + string.Join("; or ", option.Words.Where((_, value) => value != option.Default)
                .Select(word => $"{word.Name}, {word.Phrase}").Prepend(option.Description))),
        method.Objective is null ? "" : "bounds: the ranges to search, such as {shape: [0.01, 100], scale: [1, inf]}",
        method.Objective is null ? "" : "start: where a single climb begins, such as {shape: 2}, or in a study truth",
        method.Intervals.Count == 0 ? "" : $"intervals: {method.Intervals.Select(kind => kind.Name).Listed()}"]);

    private static Item Describe(PriorKind prior) => Describe(
        prior,
        prior.Usage,
        prior.Variants is [] ? "" : $"or, with named arguments, {prior.Variants.Select(one => one.Usage).Listed()}");

    private sealed record Item(string Name, string Usage, params IReadOnlyList<string> Lines)
    {
        public IReadOnlyList<string> Spellings { get; init; } = [Name];
    }
}
