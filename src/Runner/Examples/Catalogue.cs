using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Design;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Examples;

/// <summary>Everything that a file can name, spelled as it is typed.</summary>
internal sealed class Catalogue(MethodCatalog methods)
{
    private const int Width = 110;
    private const int Indent = 26;

    private readonly (string Topic, IEnumerable<Item> Items)[] sections =
    [
        ("families", FamilyCatalog.All.Select(Describe)),
        ("schemes", SchemeCatalog.All.Select(Describe)),
        ("methods", methods.All.Select(Describe)),
        ("intervals", IntervalKind.All.Select(kind => new Item(kind.Name, kind.Name, kind.Description))),
        ("priors", PriorCatalog.All.Select(prior => new Item(prior.Name, prior.Usage, prior.Description))),
        ("targets", TargetCatalog.All.Select(target => new Item(target.Name, target.Usage, target.Description))),
        ("losses", LossCatalog.All.Select(loss => new Item(loss.Name, loss.Usage, loss.Description))),
        ("statuses", Enum.GetValues<Status>().Select(status => new Item(status.Name(), status.Name(), status.Explanation()))),
        ("criteria", Criterion.All.Select(criterion => new Item(criterion.Name, criterion.Name, criterion.Description))),
        ("functions", [new Item("functions", "in any formula", "+ - * / ^ " + string.Join(' ', Formula.FunctionNames))]),
        ("examples", Examples()),
    ];

    public IEnumerable<string> Topics => sections.Select(section => section.Topic);

    /// <param name="wanted">A topic or an item's name; null for everything.</param>
    public void Write(string? wanted, TextWriter output)
    {
        bool Matches(string name) => wanted is null || Keys.Fold(name) == Keys.Fold(wanted);

        (string Topic, Item[] Items)[] shown = [.. sections
            .Select(s => (s.Topic, Items: s.Items.Where(item => Matches(s.Topic) || Matches(item.Name)).ToArray()))
            .Where(section => section.Items.Length > 0)];
        if (shown.Length == 0)
        {
            string hint =
                Spelling.Hint(wanted!, Topics.Concat(sections.SelectMany(section => section.Items).Select(item => item.Name)));
            throw new InputException(
                $"There is no {wanted!.Quoted()} to list.{(hint.EndsWith('?') ? hint : Spelling.Hint(wanted!, Topics))}");
        }

        foreach ((int index, (string topic, Item[] items)) in shown.Index())
        {
            output.WriteLine($"{(index > 0 ? output.NewLine : "")}{Reports.Wording.Capitalized(topic)}");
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

    private static Item Describe(FamilyDefinition family) => new(family.Name, family.Name, [
        $"{family.FormulaKey}: {family.Formula}",
        $"parameters: {{{family.Parameters.Select(p => $"{p.Name}: {FamilySection.NameOf(p.Domain)}").Listed()}}}",
        family is { Lower: "0", Upper: "inf" } ? "" : $"support: [{family.Lower}, {family.Upper}]",
        family.Aliases.Count == 0 ? "" : $"also called {family.Aliases.Listed()}"]);

    private static Item Describe(Scheme scheme) =>
        new(scheme.Name, scheme.Name, [scheme.Description, .. scheme.Settings.Select(s => $"{s.Name}: {s.Description}")]);

    private static Item Describe(Method method) => new(method.Name, method.Name, [
        method.Description,
        .. method.Options.Select(option => $"{option.Name} (default {option.Default}): {option.Description}"),
        method.Intervals.Count == 0 ? "" : $"intervals: {method.Intervals.Select(kind => kind.Name).Listed()}"]);

    private sealed record Item(string Name, string Usage, params IReadOnlyList<string> Lines);
}
