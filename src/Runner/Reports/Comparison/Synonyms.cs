using System.Text.RegularExpressions;
using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Text;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>Finds a value of the results by any name that a study file or a printed table has for it.</summary>
internal sealed partial class Synonyms
{
    private readonly string column;
    private readonly ILookup<string, string> bySpelling, byMeaning;

    /// <param name="column">As in summary.csv.</param>
    /// <param name="values">Those that the column holds.</param>
    public Synonyms(string column, IEnumerable<string> values)
    {
        this.column = column;
        string[] distinct = [.. values.Distinct()];
        (bySpelling, byMeaning) = (distinct.ToLookup(TypedValue.Folded), distinct.ToLookup(Meaning));
    }

    /// <summary>How results may spell a target, loss, method or interval that is typed like this.</summary>
    public static IEnumerable<string> Of(string term)
    {
        var (head, arguments) = Parts(term);
        ICatalogEntry? kept = (arguments.Length > 0 ? TargetCatalog.All.Spelled(head) : null)
            ?? Entry(LossCatalog.All, head);
        ICatalogEntry? renamed = Entry(MethodCatalog.BuiltIn.All, head) ?? Entry(IntervalKind.All, head);
        return (kept?.Spellings() ?? (renamed is null ? [] : [renamed.Name])).Select(name => name + arguments);
    }

    /// <summary>A value that is spelled so wins, since it may be a name of the user's own.</summary>
    public IEnumerable<string> Find(string typed) => bySpelling.Contains(TypedValue.Folded(typed))
        ? bySpelling[TypedValue.Folded(typed)]
        : byMeaning[Meaning(typed)];

    private static (string Head, string Arguments) Parts(string term) =>
        term.IndexOf('(', StringComparison.Ordinal) is >= 0 and var at ? (term[..at], term[at..]) : (term, "");

    private static ICatalogEntry? Entry(IReadOnlyList<ICatalogEntry> catalog, string name) =>
        catalog.Spelled(Typography.Plain(name))
        ?? catalog.FirstOrDefault(entry => entry.Label.Equals(name, StringComparison.OrdinalIgnoreCase));

    private string Meaning(string text)
    {
        var (head, arguments) = Parts(text);
        IReadOnlyList<ICatalogEntry> catalog = column switch
        {
            "method" => MethodCatalog.BuiltIn.All,
            "loss" => LossCatalog.All,
            "interval" => IntervalKind.All,
            "scheme" => SchemeCatalog.All,
            "family" or "generator" => FamilyCatalog.WithDiscrete,
            _ => [],
        };
        return TypedValue.Folded(column == "target"
            ? Function().Replace(text, name => TargetCatalog.All.Spelled(name.Value)?.Name ?? name.Value)
            : (Entry(catalog, head)?.Name ?? head) + arguments);
    }

    [GeneratedRegex(@"\w+(?=\s*\()")]
    private static partial Regex Function();
}
