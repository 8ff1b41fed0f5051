using System.Text.RegularExpressions;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>A pipe table. Markdown has no grouped headers, so each column's headings stand on one line.</summary>
internal static partial class MarkdownTable
{
    public static void Write(Table table, TextWriter output, int width)
    {
        var setting = new Typesetting(table);
        output.WriteLine(Escape(table.Caption));
        foreach (Table piece in TablePieces.Split(table, width))
        {
            output.WriteLine();
            WriteRow(piece.Side.Concat(piece.Columns.Select(column => column.Name)).Select(Escape));
            WriteRow(piece.Side.Select(_ => ":--")
                .Concat(piece.Columns.Select(column => column.Content == Content.Numbers ? "--:" : ":--")));
            foreach (Row row in piece.Rows)
            {
                WriteRow(row.PrintedLabels.Select(Escape).Concat(row.Entries.Select(entry => Text(entry, setting))));
            }
        }

        var notes = setting.Footnotes.Select(note => $"<sup>{note.Letter}</sup> {Escape(note.Text)}");
        foreach (string note in notes.Prepend(Escape(string.Join(' ', setting.Remarks("Bold", "Italic")))))
        {
            output.Write(note.Length > 0 ? output.NewLine + note + output.NewLine : "");
        }

        void WriteRow(IEnumerable<string> cells) => output.WriteLine($"| {string.Join(" | ", cells)} |");
    }

    public static string Escape(string text) => Markup().Replace(Wording.Printable(text), found => found.Value switch
    {
        "<" => "&lt;",
        ">" => "&gt;",
        "&" => "&amp;",
        var other => "\\" + other,
    });

    private static string Text(Entry entry, Typesetting setting)
    {
        string mark = entry.Mark switch { Mark.Best => "**", Mark.Tied => "*", _ => "" };
        string notes = entry.Notes.Count == 0 ? "" : $"<sup>{setting.Letters(entry)}</sup>";
        return mark + Raised(Escape(entry.Text)) + mark + Raised(Typesetting.Bracket(entry))
            + (notes.Length > 0 && PowersOfTen.AreIn(entry.Text) ? " " : "") + notes;

        static string Raised(string text) => string.Concat(PowersOfTen.Split(text).Select(
            piece => piece.Exponent is null ? piece.Text : $"{piece.Text}×10<sup>{piece.Exponent}</sup>"));
    }

    [GeneratedRegex(@"[\\`*_\[\]<>&|~$#]|^[-+=](?= )")]
    private static partial Regex Markup();
}
