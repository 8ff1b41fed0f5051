using SimFarm.SimRunner.Formatting;
using Wcwidth;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>A table for the terminal.</summary>
internal sealed class PlainTable
{
    public const int UnknownTerminalWidth = 130;

    private const int Gap = 2;

    private readonly Table table;
    private readonly List<List<Heading>> header;
    private readonly string[][] entries;
    private readonly int[] sideWidths;
    private readonly int[] widths;

    public PlainTable(Table table, Typesetting setting)
    {
        this.table = table;
        header = Typesetting.HeaderLines(table);
        entries = [.. table.Columns.Select((_, column) => Aligned(setting, column))];
        sideWidths =
            [.. table.Side.Select((name, side) => table.Rows.Select(row => row.Labels[side]).Append(name).Max(Length))];
        widths = [.. entries.Select(column => column.Select(Length).DefaultIfEmpty().Max())];
        foreach (Heading heading in header.AsEnumerable().Reverse().SelectMany(line => line))
        {
            for (int extra = 0; Span(heading) < Length(heading.Text); extra++)
            {
                widths[heading.First + (extra % heading.Count)]++;
            }
        }
    }

    /// <summary>Of each column in characters, from the first of the side.</summary>
    public IEnumerable<int> Widths => sideWidths.Concat(widths);

    public int Width => Widths.Sum(width => width + Gap) - Gap;

    public static int TerminalWidth => Console.IsOutputRedirected || Console.WindowWidth < 40
        ? UnknownTerminalWidth
        : Console.WindowWidth - 1;

    /// <summary>
    /// Columns that do not fit in <paramref name="width"/>, by default the terminal's, are continued below.
    /// </summary>
    public static void Write(Table table, TextWriter output, int? width = null)
    {
        int limit = width ?? TerminalWidth;
        var setting = new Typesetting(table);
        WriteWrapped(table.Caption, "", limit, output);
        foreach (var (index, piece) in TablePieces.Split(table, limit).Index())
        {
            output.Write(index > 0 ? output.NewLine : "");
            foreach (string line in new PlainTable(piece, setting).Lines())
            {
                output.WriteLine(line.TrimEnd());
            }
        }

        WriteWrapped(string.Join(' ', setting.Remarks("*", "~")), "", limit, output);
        foreach (var (letter, text) in setting.Footnotes)
        {
            WriteWrapped(text, letter + "  ", limit, output);
        }
    }

    /// <summary>
    /// Writes a paragraph whose first line starts with <paramref name="lead"/> and whose others hang under it.
    /// </summary>
    public static void WriteWrapped(string text, string lead, int width, TextWriter output)
    {
        string line = "";
        foreach (string word in Wording.Printable(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && lead.Length + line.Length + word.Length >= width)
            {
                output.WriteLine(lead + line);
                (lead, line) = (new string(' ', lead.Length), "");
            }

            line += line.Length > 0 ? " " + word : word;
        }

        output.Write(line.Length > 0 ? lead + line + output.NewLine : "");
    }

    private static int Length(string text) =>
        System.Text.Ascii.IsValid(text) ? text.Length : UnicodeCalculator.GetWidth(Wording.Printable(text));

    private static string Pad(string text, int width, double shareBefore = 0)
    {
        int spare = Math.Max(0, width - Length(text));
        int before = (int)(spare * shareBefore);
        return new string(' ', before) + Wording.Printable(text) + new string(' ', spare - before);
    }

    private static string Join(IEnumerable<string> side, IEnumerable<string> rest) =>
        string.Join(new string(' ', Gap), side.Concat(rest));

    private string[] Aligned(Typesetting setting, int column)
    {
        bool numbers = table.Columns[column].Content == Content.Numbers;
        var parts = table.Rows.Select(row => row.Entries[column]).Select(entry =>
        {
            int point = numbers ? Typesetting.Point(entry) : 0;
            string mark = entry.Mark switch { Mark.Best => "*", Mark.Tied => "~", _ => "" };
            return (
                Head: entry.Text[..point],
                Tail: entry.Text[point..] + mark + Typesetting.Bracket(entry) + Notes(entry));
        }).ToList();
        int head = parts.Select(part => Length(part.Head)).DefaultIfEmpty().Max();
        int tail = parts.Select(part => Length(part.Tail)).DefaultIfEmpty().Max();
        return [.. parts.Select(part => Pad(part.Head, head, 1) + Pad(part.Tail, tail))];

        string Notes(Entry entry) => entry.Notes.Count == 0 ? "" : " " + setting.Letters(entry);
    }

    private int Span(Heading heading) => widths.Skip(heading.First).Take(heading.Count).Sum(width => width + Gap) - Gap;

    private double ShareBefore(int column) => table.Columns[column].Content == Content.Numbers ? 0.5 : 0;

    private IEnumerable<string> Lines()
    {
        string rule = new('─', Width);
        yield return rule;
        foreach (var (level, line) in header.Index())
        {
            var side = table.Side.Select(
                (name, index) => Pad(level == header.Count - 1 ? name : "", sideWidths[index]));
            yield return Join(side, line.Select(HeadingText));
        }

        yield return rule;
        foreach (var (index, row) in table.Rows.Index())
        {
            if (index > 0 && row.Above != Break.None)
            {
                yield return row.Above == Break.Part ? rule : "";
            }

            yield return Join(
                row.PrintedLabels.Select((label, side) => Pad(label, sideWidths[side])),
                entries.Select((column, at) => Pad(column[index], widths[at], ShareBefore(at))));
        }

        yield return rule;
    }

    private string HeadingText(Heading heading)
    {
        int spare = Span(heading) - Length(heading.Text) - 2;
        return heading is { HasSubheadings: true, Count: > 1 } && spare >= 2
            ? $"{new string('─', spare / 2)} {Wording.Printable(heading.Text)} {new string('─', spare - (spare / 2))}"
            : Pad(heading.Text, Span(heading), ShareBefore(heading.First));
    }
}
