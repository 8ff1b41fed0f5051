using System.Xml.Linq;
using SimFarm.SimRunner.Formatting;
using static SimFarm.SimRunner.Reports.Tables.WordMarkup;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>A Word table with a journal's three rules, whose header is repeated on every page.</summary>
internal sealed class WordTable
{
    public const int Points = 9;

    // Lengths are in twentieths of a point. A digit is half as wide as its type is high.
    private const int Digit = 10 * Points, CellMargin = 30, BlockSpace = 70;

    // Capitals and powers of ten are wider than digits.
    private const int SpareCharacters = 3;
    private const int SmallestHalfPoints = 12, LongestBlock = 12;

    // In eighths of a point.
    private const int HeavyRule = 8, LightRule = 4;

    private readonly Table table;
    private readonly Typesetting setting;
    private readonly int[] widths;
    private readonly int[] longestNotes;
    private readonly int halfPoints;

    /// <param name="room">The width of the page's text. A wider table is set in smaller type.</param>
    public WordTable(Table table, Typesetting setting, int room)
    {
        (this.table, this.setting) = (table, setting);
        int[] natural = [.. new PlainTable(table, setting).Widths.Select(width => Digit * (width + SpareCharacters))];
        double scale = Math.Min(1, (double)room / natural.Sum());
        widths = Array.ConvertAll(natural, width => (int)(scale * width));
        halfPoints = Math.Max(SmallestHalfPoints, (int)(scale * 2 * Points));
        longestNotes = [.. table.Columns.Select((_, column) =>
            table.Rows.Select(row => setting.Letters(row.Entries[column]).Length).DefaultIfEmpty().Max())];
    }

    private XElement? Size => halfPoints < 2 * Points ? Setting("sz", halfPoints) : null;

    public static int CharactersIn(int room) => room / Digit;

    public XElement Build() => Element(
        "tbl",
        Element(
            "tblPr",
            Length("tblW", widths.Sum()),
            Setting("jc", "center"),
            Element("tblBorders", Rule("top", HeavyRule), Rule("bottom", HeavyRule)),
            Element("tblCellMar", Length("left", CellMargin), Length("right", CellMargin))),
        Element("tblGrid", widths.Select(width => Element("gridCol", Attribute("w", width)))),
        Header(),
        Body());

    private static XElement Rule(string side, int weight) =>
        Element(side, Attribute("val", "single"), Attribute("sz", weight));

    // A figure space is as wide as a digit, and a no-break space as a point.
    private static string Blank(string padding) =>
        string.Concat(padding.Select(shape => shape is '0' or Wording.Minus ? '\u2007' : '\u00A0'));

    private IEnumerable<XElement> Header()
    {
        var header = Typesetting.HeaderLines(table);
        foreach (var (level, line) in header.Index())
        {
            bool isLast = level == header.Count - 1;
            var side = table.Side.Select((name, index) => new Heading(isLast ? name : "", index, 1, false));
            yield return Element(
                "tr",
                Element("trPr", Element("cantSplit"), Element("tblHeader")),
                side.Concat(line.Select(one => one with { First = table.Side.Count + one.First })).Select(one => Cell(
                    one.First..(one.First + one.Count),
                    isLast || one.HasSubheadings ? Rule("bottom", LightRule) : null,
                    [Element("keepNext")],
                    Text(one.Text, Size))));
        }
    }

    private IEnumerable<XElement> Body()
    {
        int unbroken = 0;
        foreach (var (index, row) in table.Rows.Index())
        {
            unbroken = row.Above == Break.None ? unbroken + 1 : 0;
            bool staysWithNext = table.Rows.ElementAtOrDefault(index + 1) is not { } next
                || next.IsStacked || (next.Above == Break.None && unbroken < LongestBlock);
            XElement?[] paragraph =
            [
                staysWithNext ? Element("keepNext") : null,
                row.Above == Break.None ? null : Element("spacing", Attribute("before", BlockSpace)),
            ];
            yield return Element(
                "tr",
                Element("trPr", Element("cantSplit")),
                row.PrintedLabels.Select(label => Text(label, Size)).Concat(row.Entries.Select(Runs))
                    .Select((runs, column) => Cell(
                        column..(column + 1),
                        row.Above == Break.Part ? Rule("top", LightRule) : null,
                        paragraph,
                        runs)));
        }
    }

    private XElement Cell(Range columns, XElement? rule, XElement?[] paragraph, IEnumerable<XElement?> runs)
    {
        int[] spanned = widths[columns];
        bool isCentred =
            table.Columns.ElementAtOrDefault(columns.Start.Value - table.Side.Count)?.Content == Content.Numbers;
        return Element(
            "tc",
            Element(
                "tcPr",
                Length("tcW", spanned.Sum()),
                spanned.Length > 1 ? Setting("gridSpan", spanned.Length) : null,
                rule is null ? null : Element("tcBorders", rule)),
            Paragraph("TableText", paragraph.Append(isCentred ? Setting("jc", "center") : null), runs));
    }

    /// <summary>
    /// Padded with spaces, since Word's decimal tab looks for the decimal mark of the reader's country.
    /// </summary>
    private IEnumerable<XElement?> Runs(Entry entry, int column)
    {
        var (before, after) = setting.Padding(entry, column);
        string letters = setting.Letters(entry);
        return entry.Text.Length + letters.Length == 0 ? [] :
        [
            Run(Blank(before), Size),
            .. Text(
                entry.Text,
                entry.Mark == Mark.Best ? Element("b") : null,
                Size,
                entry.Mark == Mark.Tied ? Setting("u", "single") : null),
            .. Text(Typesetting.Bracket(entry), Size),
            Run(PowersOfTen.AreIn(entry.Text) ? $" {letters}" : letters.PadRight(longestNotes[column], '\u2007'),
                Size, Raised),
            Run(Blank(after), Size),
        ];
    }
}
