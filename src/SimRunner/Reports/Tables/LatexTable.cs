using static SimFarm.SimRunner.Reports.Tables.LatexText;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>Booktabs tables that break across pages, in a file that can be input into a manuscript or compiled alone.</summary>
internal sealed class LatexTable(Table table, Typesetting setting, TextWriter output)
{
    /// <summary>The characters of a plain table that fill 16 cm in the small type used here.</summary>
    public const int PageWidth = 118;

    // A longer run of rows may break anywhere, or it might not fit on a page at all.
    private const int LongestBlock = 12;

    private const string Opening = """
        % Needs \usepackage{booktabs,longtable}. Input this file into a manuscript, or run pdflatex on it as it is.
        \ifdefined\section \def\simfarmend{}\else
          \documentclass[a4paper]{article}\usepackage[margin=2cm]{geometry}\usepackage{booktabs,longtable}
          \def\simfarmend{\end{document}}\begin{document}
        \fi
        """;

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
        string columns = string.Concat(table.Columns.Select(column => column.Content switch
        {
            Content.Numbers => "r",
            Content.Words => "l",
            _ => @"p{0.4\linewidth}",
        }));
        output.WriteLine();
        output.WriteLine(@"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}\setlength{\LTcapwidth}{\linewidth}");
        output.WriteLine(@"\setlength{\LTpost}{4pt}\def\best#1{{\fontseries{b}\selectfont#1}}\def\note#1{\textsuperscript{#1}}");
        output.Write(isFirst ? "" : @"\addtocounter{table}{-1}" + output.NewLine);
        output.WriteLine($@"\begin{{longtable}}{{{new string('l', table.Side.Count)}{columns}}}");
        output.WriteLine(isFirst ? $@"\caption{{{Escape(table.Caption)}}}\\" : @"\caption[]{(further columns)}\\");
        WriteHeader();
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
            var side = table.Side.Select(name => level == header.Count - 1 ? Escape(name) : "");
            var headings = line.Select(heading =>
            {
                char alignment = table.Columns[heading.First].Content == Content.Numbers ? 'c' : 'l';
                return $@"\multicolumn{{{heading.Count}}}{{{alignment}}}{{{Escape(heading.Text)}}}";
            });
            var rules = line.Where(heading => heading.HasSubheadings).Select(heading =>
                $@"\cmidrule(lr){{{table.Side.Count + heading.First + 1}-{table.Side.Count + heading.First + heading.Count}}}");
            output.WriteLine($@"{string.Join(" & ", side.Concat(headings))} \\{string.Concat(rules)}");
        }

        output.WriteLine(@"\midrule");
    }

    private void WriteBody()
    {
        string[][] entries = [.. table.Columns.Select((_, column) => Aligned(column))];
        int unbroken = 0;
        foreach (var (index, row) in table.Rows.Index())
        {
            if (index > 0 && row.Above != Break.None)
            {
                output.WriteLine(row.Above == Break.Part ? $@"\cmidrule{{1-{Count}}}" : @"\addlinespace[3pt]");
            }

            unbroken = row.Above == Break.None ? unbroken + 1 : 0;
            bool staysWithNext = unbroken < LongestBlock && table.Rows.ElementAtOrDefault(index + 1) is { Above: Break.None };
            var cells = row.PrintedLabels.Select(Escape).Concat(entries.Select(column => column[index]));
            output.WriteLine($@"{string.Join(" & ", cells)} \\{(staysWithNext ? "*" : "")}");
        }
    }

    /// <summary>The column's entries, each padded with what it lacks of the longest, so that the decimal points line up.</summary>
    private string[] Aligned(int column)
    {
        List<Entry> entries = [.. table.Rows.Select(row => row.Entries[column])];
        bool numbers = table.Columns[column].Content == Content.Numbers;
        string longest = entries.Select(Typesetting.Tail).MaxBy(tail => tail.Length) ?? "";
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

            string padding = Typesetting.Lacking(Typesetting.Tail(entry), longest) + (longestNotes.Length > 0 ? $@"\note{{{longestNotes}}}" : "");
            return text + (notes.Length > 0 ? $@"\rlap{{{notes}}}" : "") + (padding.Length > 0 ? $@"\phantom{{{padding}}}" : "");
        })];
    }
}
