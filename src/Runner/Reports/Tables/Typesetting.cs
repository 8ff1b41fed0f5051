namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>A heading over <paramref name="Count"/> columns from <paramref name="First"/>.</summary>
internal readonly record struct Heading(string Text, int First, int Count, bool HasSubheadings);

/// <summary>
/// What every printed format needs to know of a table: joined headings, footnote letters, decimal alignment.
/// </summary>
internal sealed class Typesetting
{
    private readonly Table table;
    private readonly Dictionary<string, string> letters;
    private readonly (string Head, string Tail)[] widest;

    public Typesetting(Table table)
    {
        this.table = table;
        Footnotes = [.. table.Footnotes().Select((note, index) => (Letter(index), note))];
        letters = Footnotes.ToDictionary(note => note.Text, note => note.Letter);
        widest = [.. table.Columns.Select((_, column) => (Widest(column, Head), Widest(column, Tail)))];
    }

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
        string.Join(',', entry.Notes.Select(note => letters[note]).Order(StringComparer.Ordinal));

    /// <summary>
    /// What must stand unseen on either side of a centred entry to bring its decimal point into line.
    /// </summary>
    public (string Before, string After) Padding(Entry entry, int column) =>
        table.Columns[column].Content == Content.Numbers && entry.Text.Length > 0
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
        entry.Text.AsSpan().IndexOfAny('.', 'e') is >= 0 and var at ? at : entry.Text.Length;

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
        .Select(row => string.Concat(part(row.Entries[column]).Select(Shape))).Distinct()
        .SelectMany(text => text.CountBy(letter => letter))
        .GroupBy(shape => shape.Key, (shape, counts) => new string(shape, counts.Max(count => count.Value))));

    private static string Letter(int index) => (index < 26 ? "" : Letter(index / 26 - 1)) + (char)('a' + index % 26);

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
