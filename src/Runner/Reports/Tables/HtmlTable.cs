using System.Xml.Linq;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Tables;

internal static class HtmlTable
{
    public static XElement Element(Table table)
    {
        var setting = new Typesetting(table);
        var header = Typesetting.HeaderLines(table);
        var head = header.Select((line, level) => Html.Element(
            "tr",
            table.Side.Select(name => Html.Element("th", Html.Class("side"), level == header.Count - 1 ? name : "")),
            line.Select(heading => Html.Element(
                "th",
                new XAttribute("colspan", heading.Count),
                heading.HasSubheadings ? Html.Class("group")
                    : table.Columns[heading.First].Content == Content.Numbers ? null : Html.Class("side"),
                Html.Element("span", heading.Text)))));
        var body = table.Rows.Select(row => Html.Element(
            "tr",
            row.Above == Break.None ? null : Html.Class(row.Above == Break.Part ? "part" : "block"),
            row.PrintedLabels.Select(label => Html.Element("th", label)),
            row.Entries.Select((entry, column) => Html.Element(
                "td",
                Class(table.Columns[column].Content),
                Contents(entry, setting.Letters(entry), setting.Padding(entry, column))))));

        return Html.Element(
            "div",
            Html.Class("table"),
            Html.Element("p", table.Caption),
            Html.Element(
                "div",
                Html.Class("scroll"),
                Html.Element("table", Html.Element("thead", head), Html.Element("tbody", body))),
            Html.Element("p", Html.Class("note"), string.Join(' ', setting.Remarks("Bold", "Underlined"))),
            setting.Footnotes.Select(note =>
                Html.Element("p", Html.Class("note"), Html.Element("sup", note.Letter), " ", note.Text)));
    }

    private static XAttribute? Class(Content content) => content == Content.Words ? Html.Class("words") : null;

    private static object?[] Contents(Entry entry, string letters, (string Before, string After) padding) =>
    [
        Unseen(padding.Before),
        entry.Mark == Mark.None ? entry.Text : Html.Element(entry.Mark == Mark.Best ? "b" : "u", entry.Text),
        Typesetting.Bracket(entry),
        letters.Length == 0
            ? null
            : Html.Element("sup", new XAttribute("title", Wording.Printable(string.Join(' ', entry.Notes))), letters),
        Unseen(padding.After),
    ];

    // In an attribute, so that it is not copied with the table.
    private static XElement? Unseen(string padding) =>
        padding.Length == 0 ? null : Html.Element("i", new XAttribute("data-pad", Wording.Printable(padding)));
}
