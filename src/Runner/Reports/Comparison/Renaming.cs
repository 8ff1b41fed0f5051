using System.Text.RegularExpressions;
using SimFarm.Estimators;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The user's own words for measures, parameters, methods and the like, put into finished tables.</summary>
internal sealed partial class Renaming
{
    private readonly List<(string Printed, string Key, string Own)> words;
    private readonly HashSet<string> used = [];

    /// <param name="headings">By a name as it is typed or printed. Of two for one name, the later counts.</param>
    public Renaming(IEnumerable<KeyValuePair<string, string>> headings) => words =
    [
        .. headings.Reverse().SelectMany(heading => Forms(heading.Key), (one, printed) => (printed, one.Key, one.Value))
            .Where(word => word.printed.Length > 0).OrderByDescending(word => word.printed.Length),
    ];

    /// <summary>The names that have stood in some table so far.</summary>
    public IReadOnlySet<string> Used => used;

    public Table Apply(Table table) => words.Count == 0 ? table : table with
    {
        Caption = Prose(table.Caption),
        Side = [.. table.Side.Select(Label)],
        Columns = [.. table.Columns.Select(column => column with { Headings = [.. column.Headings.Select(Label)] })],
        Rows = [.. table.Rows.Select(row => row with
        {
            Labels = [.. row.Labels.Select(Label)],
            Entries = [.. row.Entries.Select(entry => entry with { Notes = [.. entry.Notes.Select(Prose)] })],
        })],
        Remarks = [.. table.Remarks.Select(Prose)],
        BestMeans = Prose(table.BestMeans),
    };

    private static IEnumerable<string> Forms(string key) => new[]
    {
        key,
        Wording.Symbols(Names.Normalize(key)),
        Measure.FindForTable(key)?.Heading,
        key is "method" or "target" or "prior" or "loss" or "interval" or "scheme" or "removals"
            ? Wording.Capitalized(key)
            : null,
    }.OfType<string>()
        .Concat(Synonyms.Of(key).SelectMany(term => new[] { term, Wording.Symbols(term), Terminology.Printed(term) }))
        .Distinct();

    private static bool IsWordAt(string text, int start, int end) =>
        (start == 0 || !Joins(text[start - 1])) && (end == text.Length || !Joins(text[end]));

    private static bool Joins(char letter) => char.IsLetterOrDigit(letter) || letter is '_' or '-';

    private string Label(string text) => Replace(text, isProse: false);

    private string Prose(string text) => Replace(text, isProse: true);

    /// <summary>In one pass, so that two names can be swapped.</summary>
    private string Replace(string text, bool isProse)
    {
        for (int at = 0; at < text.Length; at++)
        {
            if (words.FindIndex(word => StandsAt(word.Printed, at)) is >= 0 and var found)
            {
                var (printed, key, own) = words[found];
                used.Add(key);
                return text[..at] + own + Replace(text[(at + printed.Length)..], isProse);
            }
        }

        return text;

        // In a sentence, a name such as 'a' or 'mean' may be an ordinary word.
        bool StandsAt(string name, int at) => text.AsSpan(at).StartsWith(name, StringComparison.Ordinal)
            && IsWordAt(text, at, at + name.Length)
            && (!isProse || !OrdinaryWord().IsMatch(name) || AfterName().IsMatch(text.AsSpan(at + name.Length)));
    }

    [GeneratedRegex("^[A-Za-z][a-z]*$")]
    private static partial Regex OrdinaryWord();

    [GeneratedRegex(@"^(?: =| →| prior| interval| over [0-9]|[,)]|\.?$)")]
    private static partial Regex AfterName();
}
