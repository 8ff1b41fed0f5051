using System.Xml.Linq;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Tables;

internal static class HtmlTable
{
    public static XElement Element(Table table)
    {
        var setting = new Typesetting(table);
        var bare = new Typesetting(table with
        {
            Rows = [.. table.Rows.Select(row => row with { Entries = [.. row.Entries.Select(WithoutError)] })],
        });
        var header = Typesetting.HeaderLines(table);
        var head = header.Select((line, level) => Html.Element(
            "tr",
            table.Side.Select(
                name => Html.Element("th", Html.Class("side label"), level == header.Count - 1 ? name : "")),
            line.Select(heading => Html.Element(
                "th",
                new XAttribute("colspan", heading.Count),
                heading.HasSubheadings ? Html.Class("group")
                    : table.Columns[heading.First].Content == Content.Numbers ? null : Html.Class("side"),
                Html.Element("span", heading.Text)))));
        var body = table.Rows.Select(row => Html.Element(
            "tr",
            row.Above == Break.None ? null : Html.Class(row.Above == Break.Part ? "part" : "block"),
            row.PrintedLabels.Select(label => Html.Element("th", Html.Class("label"), label)),
            row.Entries.Select((entry, column) => Html.Element(
                "td",
                Class(table.Columns[column].Content),
                Contents(
                    entry,
                    setting.Letters(entry),
                    setting.Padding(entry, column),
                    bare.Padding(WithoutError(entry), column).After)))));

        return Html.Element(
            "div",
            Html.Class("table"),
            Html.Element("p", table.Caption),
            Html.Element("p", Html.Class("hint"), new XAttribute("hidden", ""), "Scroll sideways for more columns →"),
            Html.Element(
                "div",
                Html.Class("scroll"),
                Html.Element("table", Html.Element("thead", head), Html.Element("tbody", body))),
            Html.Element("p", Html.Class("note"), string.Join(' ', setting.Remarks("Bold", "Underlined"))),
            setting.Footnotes.Select(note =>
                Html.Element("p", Html.Class("note"), Html.Element("sup", note.Letter), " ", note.Text)));
    }

    private static XAttribute? Class(Content content) => content == Content.Words ? Html.Class("words") : null;

    private static Entry WithoutError(Entry entry) => entry with { Error = null };

    /// <param name="bare">The padding after the entry while the page hides the errors.</param>
    private static object?[] Contents(
        Entry entry, string letters, (string Before, string After) padding, string bare) =>
    [
        Unseen(padding.Before, padding.Before),
        entry.Mark == Mark.None
            ? Raised(entry.Text)
            : Html.Element(entry.Mark == Mark.Best ? "b" : "u", Raised(entry.Text)),
        entry.Error is null ? null : Html.Element("span", Html.Class("error"), Raised(Typesetting.Bracket(entry))),
        letters.Length == 0
            ? null
            : Html.Element("sup", new XAttribute("title", Wording.Printable(string.Join(' ', entry.Notes))), letters),
        Unseen(padding.After, bare),
    ];

    // As characters, since a raised element would be taken for a footnote's mark.
    private static string Raised(string text) => string.Concat(PowersOfTen.Split(text).Select(piece =>
        piece.Exponent is null ? piece.Text : $"{piece.Text}×10{Formulas.Raise(piece.Exponent)}"));

    // In an attribute, so that it is not copied with the table.
    private static XElement? Unseen(string padding, string bare) =>
        padding.Length + bare.Length == 0 ? null : Html.Element(
            "i",
            new XAttribute("data-pad", Wording.Printable(padding)),
            bare == padding ? null : new XAttribute("data-bare", Wording.Printable(bare)));
}
