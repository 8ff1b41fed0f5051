using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>One piece of a table, with the rules of booktabs and the macros of <see cref="LatexFile"/>.</summary>
internal sealed class LatexTable(Table table, Typesetting setting, LatexText text, TextWriter output)
{
    // A longer run of rows may break anywhere, or it might not fit on a page at all.
    private const int LongestBlock = 12;

    // In a longtable longer than this, a row that may start a page repeats its labels.
    private const int RowsOnPage = 20;

    // The widest label is among the longest few.
    private const int MostMeasured = 8;

    private const string FurtherColumns = "further columns";

    private string[][] Entries => field ??= [.. table.Columns.Select((_, column) => Aligned(column))];

    private string Alignments => new string('l', table.Side.Count)
        + string.Concat(table.Columns.Select(column => column.Content == Content.Numbers ? 'c' : 'l'));

    private string Caption =>
        $@"\caption{{{text.Escape(table.Caption)}}}" + (table.Label is null ? "" : $@"\label{{{table.Label}}}");

    public static string Remarks(Typesetting setting) => string.Join(' ', setting.Remarks("Bold", "Underlined"));

    /// <param name="number">Among the pieces of its table, from 0.</param>
    public void WriteFloat(int number, bool hasNewColumns)
    {
        string sequel = $@"\simfarmcontinued{{{number}}}{{{(hasNewColumns ? FurtherColumns : "continued")}}}";
        output.WriteLine();
        output.WriteLine($@"\simfarmtable{{{(number == 0 ? Caption : sequel)}}}{{%");
        output.WriteLine($@"\begin{{tabular}}{{{Alignments}}}");
        WriteHeader();
        WriteBody(breaksPages: false);
        output.WriteLine(@"\bottomrule");
        output.WriteLine(@"\end{tabular}}{%");
        Notes().ToList().ForEach(note => output.WriteLine($@"{note}\endgraf"));
        output.WriteLine("}");
    }

    public void WriteLong(bool isFirst)
    {
        output.WriteLine();
        output.WriteLine($@"\begingroup\simfarmfit{{\linewidth}}{{\begin{{tabular}}{{{Alignments}}}");
        WriteHeader();
        output.WriteLine($@"{Widest()} \end{{tabular}}}}");
        output.WriteLine(@"\simfarmtype\setlength{\LTcapwidth}{\linewidth}\setlength{\LTpost}{4pt}");
        output.Write(isFirst ? "" : @"\addtocounter{table}{-1}" + output.NewLine);
        output.WriteLine($@"\begin{{longtable}}{{{Alignments}}}");
        output.WriteLine((isFirst ? Caption : $@"\caption[]{{({FurtherColumns})}}") + @"\\");
        WriteHeader();

        // Without this unprinted row, longtable lines the columns up only on a second run.
        output.WriteLine($@"{Widest()} \kill");
        output.WriteLine(@"\endfirsthead \caption[]{(continued)}\\");
        WriteHeader();
        output.WriteLine(@"\endhead \bottomrule \endfoot");
        WriteBody(breaksPages: true);
        output.WriteLine(@"\end{longtable}\raggedright");
        Notes().ToList().ForEach(note => output.WriteLine($@"\nopagebreak\noindent {note}\par"));
        output.WriteLine(@"\endgroup\bigskip");
    }

    private IEnumerable<string> Notes() => setting.FootnotesOf(table)
        .Select(note => $@"\note{{{text.Escape(note.Letter)}}}\,{text.Escape(note.Text)}")
        .Prepend(text.Escape(Remarks(setting))).Where(note => note.Length > 0);

    private void WriteHeader()
    {
        var header = Typesetting.HeaderLines(table);
        output.WriteLine(@"\toprule");
        foreach (var (level, line) in header.Index())
        {
            var side = table.Side.Select(name => level == header.Count - 1 ? text.WithVariables(name) : "");
            var headings = line.Select(heading =>
            {
                char alignment = table.Columns[heading.First].Content == Content.Numbers ? 'c' : 'l';
                return $@"\multicolumn{{{heading.Count}}}{{{alignment}}}{{{text.Escape(heading.Text)}}}";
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

    /// <summary>A row as wide in each column as any.</summary>
    private string Widest()
    {
        var labels = table.Side.Select((_, side) => table.Rows.Select(row => text.Escape(row.Labels[side])));
        return string.Join(" & ", labels.Concat(Entries).Select(cells =>
            $@"\shortstack{{{string.Join(@"\\", Longest(cells))}}}"));

        static IEnumerable<string> Longest(IEnumerable<string> cells) =>
            cells.Where(cell => cell.Length > 0).Distinct().OrderByDescending(cell => cell.Length).Take(MostMeasured);
    }

    private void WriteBody(bool breaksPages)
    {
        int unbroken = 0;
        bool mayStartPage = true;
        foreach (var (index, row) in table.Rows.Index())
        {
            if (index > 0 && row.Above != Break.None)
            {
                output.WriteLine(
                    row.Above == Break.Part ? $@"\cmidrule{{1-{Alignments.Length}}}" : @"\addlinespace[3pt]");
            }

            unbroken = row.Above == Break.None ? unbroken + 1 : 0;
            bool staysWithNext = table.Rows.ElementAtOrDefault(index + 1) is { Above: Break.None } next
                && (unbroken < LongestBlock || next.IsStacked);
            var labels = breaksPages && mayStartPage && table.Rows.Count > RowsOnPage ? row.Labels : row.PrintedLabels;
            var cells = labels.Select(text.Escape).Concat(Entries.Select(column => column[index]));
            mayStartPage = !staysWithNext;
            output.WriteLine($@"{string.Join(" & ", cells)} \\{(breaksPages && staysWithNext ? "*" : "")}");
        }
    }

    /// <summary>
    /// The column's entries, each padded with what it lacks of the longest, so that the decimal points line up.
    /// </summary>
    private string[] Aligned(int column)
    {
        List<Entry> entries = [.. table.Rows.Select(row => row.Entries[column])];
        bool numbers = table.Columns[column].Content == Content.Numbers;
        var own = new Typesetting(table with
        {
            Columns = [table.Columns[column]],
            Rows = [.. entries.Select(entry => new Row([], [entry]))],
        });
        string longestNotes = entries.Select(setting.Letters).MaxBy(letters => letters.Length) ?? "";
        return [.. entries.Select(entry =>
        {
            bool hasPower = PowersOfTen.AreIn(entry.Text);
            string value = entry.Mark switch
            {
                Mark.Best => $@"\best{{{(hasPower ? @"\boldmath" : "")}{text.Escape(entry.Text)}}}",
                Mark.Tied => $@"\underline{{{text.Escape(entry.Text)}}}",
                _ => text.Escape(entry.Text),
            } + text.Escape(Typesetting.Bracket(entry));
            string notes = Note(setting.Letters(entry));
            if (!numbers || entry.Text.Length == 0 || hasPower)
            {
                return value + (hasPower && notes.Length > 0 ? @"\," : "") + notes;
            }

            var (before, after) = own.Padding(entry, 0);
            return Unseen(text.Escape(before)) + value + (notes.Length > 0 ? $@"\rlap{{{notes}}}" : "")
                + Unseen(text.Escape(after) + Note(longestNotes));
        })];

        string Note(string letters) => letters.Length > 0 ? $@"\note{{{text.Escape(letters)}}}" : "";

        static string Unseen(string padding) => padding.Length > 0 ? $@"\phantom{{{padding}}}" : "";
    }
}
