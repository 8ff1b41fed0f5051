using static SimFarm.SimRunner.Reports.Tables.LatexText;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>
/// Booktabs tables that break across pages, in a file that can be input into a manuscript or compiled alone.
/// </summary>
internal sealed class LatexTable(Table table, Typesetting setting, TextWriter output)
{
    /// <summary>The characters of a plain table that fill 16 cm in the 8-point type used here.</summary>
    public const int PageWidth = 110;

    // A longer run of rows may break anywhere, or it might not fit on a page at all.
    private const int LongestBlock = 12;

    // In a table longer than this, a row that may start a page repeats its labels.
    private const int RowsOnPage = 30;

    // The widest label is among the longest few.
    private const int MostMeasured = 8;

    private const string Opening = """
        % Needs \usepackage{booktabs,longtable}. Input this file into a manuscript, or run pdflatex on it as it is.
        \ifdefined\section \def\simfarmend{}\else
          \documentclass[a4paper]{article}\usepackage[margin=2cm]{geometry}\usepackage{booktabs,longtable}
          \def\simfarmend{\end{document}}\begin{document}
        \fi
        """;

    private readonly string[][] entries = [.. table.Columns.Select((_, column) => Aligned(table, setting, column))];

    private int Count => table.Side.Count + table.Columns.Count;

    public static void Write(IEnumerable<Table> tables, TextWriter output, int width)
    {
        output.WriteLine(Opening);
        foreach (Table table in tables)
        {
            var setting = new Typesetting(table);
            foreach (var (index, piece) in TablePieces.Split(table, width).Index())
            {
                new LatexTable(piece, setting, output).Write(isFirst: index == 0);
            }
        }

        output.WriteLine(@"\simfarmend");
    }

    private void Write(bool isFirst)
    {
        string columns = string.Concat(table.Columns.Select(column => column.Content == Content.Numbers ? "c" : "l"));
        output.WriteLine();
        output.WriteLine(
            @"\begingroup\fontsize{8}{10}\selectfont\setlength{\tabcolsep}{4pt}\setlength{\LTcapwidth}{\linewidth}");
        output.WriteLine(
            @"\setlength{\LTpost}{4pt}\def\best#1{{\fontseries{b}\selectfont#1}}\def\note#1{\textsuperscript{#1}}");
        output.Write(isFirst ? "" : @"\addtocounter{table}{-1}" + output.NewLine);
        output.WriteLine($@"\begin{{longtable}}{{{new string('l', table.Side.Count)}{columns}}}");
        output.WriteLine(isFirst ? $@"\caption{{{Escape(table.Caption)}}}\\" : @"\caption[]{(further columns)}\\");
        WriteHeader();
        WriteWidest();
        output.WriteLine(@"\endfirsthead \caption[]{(continued)}\\");
        WriteHeader();
        output.WriteLine(@"\endhead \bottomrule \endfoot");
        WriteBody();
        output.WriteLine(@"\end{longtable}");
        var used = table.Footnotes().ToHashSet();
        var notes = setting.Footnotes.Where(note => used.Contains(note.Text))
            .Select(note => $@"\note{{{note.Letter}}}\,{Escape(note.Text)}")
            .Prepend(Escape(string.Join(' ', setting.Remarks("Bold", "Underlined"))));
        foreach (string note in notes.Where(note => note.Length > 0))
        {
            output.WriteLine($@"\nopagebreak\noindent {note}\par");
        }

        output.WriteLine(@"\endgroup\bigskip");
    }

    private void WriteHeader()
    {
        var header = Typesetting.HeaderLines(table);
        output.WriteLine(@"\toprule");
        foreach (var (level, line) in header.Index())
        {
            var side = table.Side.Select(name => level == header.Count - 1 ? WithVariables(name) : "");
            var headings = line.Select(heading =>
            {
                char alignment = table.Columns[heading.First].Content == Content.Numbers ? 'c' : 'l';
                return $@"\multicolumn{{{heading.Count}}}{{{alignment}}}{{{Escape(heading.Text)}}}";
            });
            var rules = line.Where(heading => heading.HasSubheadings).Select(heading =>
                $@"\cmidrule(lr){{{table.Side.Count + heading.First + 1}-"
                + $"{table.Side.Count + heading.First + heading.Count}}}");
            string cells = string.Join(" & ", side.Concat(headings));

            // In a longtable, a rule takes a bracket that follows it for its own argument.
            output.WriteLine($@"{(cells.StartsWith('(') ? "{}" : "")}{cells} \\{string.Concat(rules)}");
        }

        output.WriteLine(@"\midrule");
    }

    /// <summary>
    /// An unprinted row that sets the columns' widths. Without it, longtable lines them up only on a second run.
    /// </summary>
    private void WriteWidest()
    {
        var labels = table.Side.Select((_, side) => table.Rows.Select(row => Escape(row.Labels[side])));
        var widest = labels.Concat(entries).Select((cells, column) =>
            table.Columns.ElementAtOrDefault(column - table.Side.Count)?.Content switch
            {
                Content.Numbers => cells.Where(cell => cell.Length > 0).MinBy(IsBold) ?? "",
                _ => $@"\shortstack{{{string.Join(@"\\", Longest(cells))}}}",
            });
        output.WriteLine($@"{string.Join(" & ", widest)} \kill");

        static bool IsBold(string cell) => cell.Contains(@"\best", StringComparison.Ordinal);

        static IEnumerable<string> Longest(IEnumerable<string> cells) =>
            cells.Where(cell => cell.Length > 0).Distinct().OrderByDescending(cell => cell.Length).Take(MostMeasured);
    }

    private void WriteBody()
    {
        int unbroken = 0;
        bool mayStartPage = true;
        foreach (var (index, row) in table.Rows.Index())
        {
            if (index > 0 && row.Above != Break.None)
            {
                output.WriteLine(row.Above == Break.Part ? $@"\cmidrule{{1-{Count}}}" : @"\addlinespace[3pt]");
            }

            unbroken = row.Above == Break.None ? unbroken + 1 : 0;
            bool staysWithNext = unbroken < LongestBlock
                && table.Rows.ElementAtOrDefault(index + 1) is { Above: Break.None };
            var labels = mayStartPage && table.Rows.Count > RowsOnPage ? row.Labels : row.PrintedLabels;
            var cells = labels.Select(Escape).Concat(entries.Select(column => column[index]));
            mayStartPage = !staysWithNext;
            output.WriteLine($@"{string.Join(" & ", cells)} \\{(staysWithNext ? "*" : "")}");
        }
    }

    /// <summary>
    /// The column's entries, each padded with what it lacks of the longest, so that the decimal points line up.
    /// </summary>
    private static string[] Aligned(Table table, Typesetting setting, int column)
    {
        List<Entry> entries = [.. table.Rows.Select(row => row.Entries[column])];
        bool numbers = table.Columns[column].Content == Content.Numbers;
        string longestNotes = entries.Select(setting.Letters).MaxBy(letters => letters.Length) ?? "";
        return [.. entries.Select(entry =>
        {
            string text = entry.Mark switch
            {
                Mark.Best => $@"\best{{{Escape(entry.Text)}}}",
                Mark.Tied => $@"\underline{{{Escape(entry.Text)}}}",
                _ => Escape(entry.Text),
            } + Escape(Typesetting.Bracket(entry));
            string notes = entry.Notes.Count == 0 ? "" : $@"\note{{{setting.Letters(entry)}}}";
            if (!numbers || entry.Text.Length == 0)
            {
                return text + notes;
            }

            var (before, after) = setting.Padding(entry, column);
            string room = Escape(after) + (longestNotes.Length > 0 ? $@"\note{{{longestNotes}}}" : "");
            return Unseen(Escape(before)) + text + (notes.Length > 0 ? $@"\rlap{{{notes}}}" : "") + Unseen(room);
        })];

        static string Unseen(string padding) => padding.Length > 0 ? $@"\phantom{{{padding}}}" : "";
    }
}
