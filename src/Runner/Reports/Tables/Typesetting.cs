using System.Text.RegularExpressions;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>A heading over <paramref name="Count"/> columns from <paramref name="First"/>.</summary>
internal readonly record struct Heading(string Text, int First, int Count, bool HasSubheadings);

/// <summary>
/// What every printed format needs to know of a table: joined headings, footnote letters, decimal alignment.
/// </summary>
internal sealed partial class Typesetting
{
    private const string Symbols = "†‡§¶";

    private readonly Table table;
    private readonly Dictionary<string, int> positions;
    private readonly (string Head, string Tail)[] widest;

    public Typesetting(Table table)
    {
        this.table = table;
        List<string> notes = table.Footnotes();
        Func<int, string> mark = notes.Count > 0 && Names(table).Overlaps(notes.Select((_, index) => Letter(index)))
            ? index => new string(Symbols[index % Symbols.Length], 1 + (index / Symbols.Length))
            : Letter;
        Footnotes = [.. notes.Select((note, index) => (mark(index), note))];
        positions = notes.Index().ToDictionary(note => note.Item, note => note.Index);
        widest = [.. table.Columns.Select((_, column) => (Widest(column, Head), Widest(column, Tail)))];
    }

    /// <summary>Marked with letters, or with symbols where a parameter or the like is named by one of those.</summary>
    public IReadOnlyList<(string Letter, string Text)> Footnotes { get; }

    /// <summary>The header's lines from the top, without any that would be blank.</summary>
    public static List<List<Heading>> HeaderLines(Table table)
    {
        int depth = table.Columns.Select(column => column.Headings.Count).DefaultIfEmpty().Max();
        var lines = Enumerable.Range(0, depth).Select(level => Headings(table, level))
            .Where(line => line.Exists(heading => heading.Text.Length > 0));
        return [.. lines.DefaultIfEmpty([new Heading("", 0, table.Columns.Count, false)])];
    }

    /// <summary>The entry's footnote letters, such as "a,c".</summary>
    public string Letters(Entry entry) =>
        string.Join(',', entry.Notes.Select(note => positions[note]).Order().Select(at => Footnotes[at].Letter));

    /// <summary>Those that a piece of the table refers to.</summary>
    public IEnumerable<(string Letter, string Text)> FootnotesOf(Table piece) =>
        piece.Footnotes().Select(note => positions[note]).Order().Select(at => Footnotes[at]);

    /// <summary>
    /// What must stand unseen on either side of a centred entry to bring its decimal point into line. One with a
    /// power of ten is merely centred.
    /// </summary>
    public (string Before, string After) Padding(Entry entry, int column) =>
        table.Columns[column].Content == Content.Numbers && entry.Text.Length > 0 && !PowersOfTen.AreIn(entry.Text)
            ? (Lacking(Head(entry), widest[column].Head), Lacking(Tail(entry), widest[column].Tail))
            : ("", "");

    /// <summary>The table's remarks, after a key to its marks in the format's own words.</summary>
    public IEnumerable<string> Remarks(string best, string tied)
    {
        var marks = table.Rows.SelectMany(row => row.Entries).Select(entry => entry.Mark).ToHashSet();
        string key = $"{best}: {table.BestMeans}." + (marks.Contains(Mark.Tied) ? $" {tied}: {table.TiedMeans}." : "");
        return marks.Contains(Mark.Best) || marks.Contains(Mark.Tied) ? table.Remarks.Prepend(key) : table.Remarks;
    }

    public static string Bracket(Entry entry) => entry.Error is null ? "" : $" ({entry.Error})";

    /// <summary>Where the whole part of the entry's number ends.</summary>
    public static int Point(Entry entry) =>
        entry.Text.AsSpan().IndexOfAny('.', 'e', ')') is >= 0 and var at ? at : entry.Text.Length;

    private static string Head(Entry entry) => entry.Text[..Point(entry)];

    private static string Tail(Entry entry) => entry.Text[Point(entry)..] + Bracket(entry);

    // Digits are all of one width; signs, points and brackets each have their own.
    private static char Shape(char letter) =>
        char.IsLetterOrDigit(letter) || $"{letter}" == Entry.Absent ? '0' : letter;

    private static string Lacking(string text, string widest) =>
        string.Concat(widest.CountBy(letter => letter).Select(shape =>
            new string(shape.Key, Math.Max(0, shape.Value - text.Count(letter => Shape(letter) == shape.Key)))));

    /// <summary>As many of each shape as any entry has.</summary>
    private string Widest(int column, Func<Entry, string> part) => string.Concat(table.Rows
        .Select(row => row.Entries[column]).Where(entry => !PowersOfTen.AreIn(entry.Text))
        .Select(entry => string.Concat(part(entry).Select(Shape))).Distinct()
        .SelectMany(text => text.CountBy(letter => letter))
        .GroupBy(shape => shape.Key, (shape, counts) => new string(shape, counts.Max(count => count.Value))));

    private static string Letter(int index) => (index < 26 ? "" : Letter(index / 26 - 1)) + (char)('a' + index % 26);

    /// <summary>The lone letters of its labels and headings, and those that its caption sets or is about.</summary>
    private static HashSet<string> Names(Table table) =>
    [
        .. table.Side.Concat(table.Columns.SelectMany(column => column.Headings))
            .Concat(table.Rows.SelectMany(row => row.Labels)).Distinct()
            .SelectMany(text => LoneLetter().Matches(text))
            .Concat(LetterInSentence().Matches(table.Caption)).Select(found => found.Value),
    ];

    [GeneratedRegex(@"\b[a-z]\b")]
    private static partial Regex LoneLetter();

    [GeneratedRegex(@"\b(?:[b-z]\b|a(?![\w]| [a-z])|a(?= over ))")]
    private static partial Regex LetterInSentence();

    private static List<Heading> Headings(Table table, int level)
    {
        List<Heading> line = [];
        foreach (var (index, column) in table.Columns.Index())
        {
            if (index > 0
                && table.Columns[index - 1].Headings.Take(level + 1).SequenceEqual(column.Headings.Take(level + 1)))
            {
                line[^1] = line[^1] with { Count = line[^1].Count + 1 };
            }
            else
            {
                string text = column.Headings[level];
                line.Add(new Heading(
                    text, index, 1, text.Length > 0 && column.Headings.Skip(level + 1).Any(below => below.Length > 0)));
            }
        }

        return line;
    }
}
