using System.IO.Packaging;
using System.Xml.Linq;
using static SimFarm.SimRunner.Reports.Tables.WordMarkup;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>A .docx file of tables, whose captions are numbered by Word's own field and can be referred to.</summary>
internal static class WordFile
{
    private const string ContentType = "application/vnd.openxmlformats-officedocument.wordprocessingml.";
    private const string Relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/";

    // A4 with margins of an inch, in twentieths of a point.
    private const int ShortSide = 11906, LongSide = 16838, Margin = 1440;

    public static void Write(IEnumerable<Table> tables, Stream output, PageStyle page)
    {
        var (width, height) = page.IsLandscape ? (LongSide, ShortSide) : (ShortSide, LongSide);
        XElement section = Element(
            "sectPr",
            Element(
                "pgSz", Attribute("w", width), Attribute("h", height),
                Attribute("orient", page.IsLandscape ? "landscape" : "portrait")),
            Element("pgMar", "top right bottom left".Split(' ').Select(side => Attribute(side, Margin))));
        var body = tables.SelectMany((table, index) => Blocks(table, index + 1, width - (2 * Margin), page.Width));

        // The package seeks, which a pipe cannot.
        using var bytes = new MemoryStream();
        using (var package = Package.Open(bytes, FileMode.Create))
        {
            PackagePart document = Add(package, "document.main", Element("document", Element("body", body, section)));
            PackagePart styles = Add(package, "styles", Styles());
            package.CreateRelationship(document.Uri, TargetMode.Internal, Relation + "officeDocument", "rId1");
            document.CreateRelationship(
                PackUriHelper.GetRelativeUri(document.Uri, styles.Uri),
                TargetMode.Internal,
                Relation + "styles",
                "rId1");
        }

        bytes.WriteTo(output);
    }

    private static PackagePart Add(Package package, string kind, XElement root)
    {
        PackagePart part = package.CreatePart(
            new Uri($"/word/{root.Name.LocalName}.xml", UriKind.Relative),
            $"{ContentType}{kind}+xml",
            CompressionOption.Normal);
        using Stream stream = part.GetStream();
        root.Add(new XAttribute(XNamespace.Xmlns + "w", Main));
        root.Save(stream, SaveOptions.DisableFormatting);
        return part;
    }

    private static IEnumerable<XElement> Blocks(Table table, int number, int room, int? characters)
    {
        var setting = new Typesetting(table);
        string remarks = string.Join(' ', setting.Remarks("Bold", "Underlined"));
        foreach (var (index, piece) in TablePieces.Split(table, characters ?? WordTable.CharactersIn(room)).Index())
        {
            XElement counter = Element(
                "fldSimple",
                Attribute("instr", index == 0 ? @"SEQ Table \* ARABIC" : @"SEQ Table \c"),
                Run($"{number}"));
            yield return Paragraph(
                "Caption",
                null,
                Run("Table "),
                counter,
                Text(index == 0 ? $". {table.Caption}" : " (further columns)"));
            yield return new WordTable(piece, setting, room).Build();
            yield return Paragraph("TableNote", null, Text(remarks));
            foreach (var (letter, text) in setting.FootnotesOf(piece))
            {
                yield return Paragraph("TableNote", null, Run(letter, Raised), Text($" {text}"));
            }
        }
    }

    private static XElement Styles()
    {
        return Element(
            "styles",
            Style("Normal", "Normal", 22, null),
            Style("Caption", "caption", 20, Element("keepNext"), Spacing(360, 100)),
            Style("TableText", "Table Text", 2 * WordTable.Points, Spacing(10, 10)),
            Style("TableNote", "Table Note", 16, Spacing(40, 0)));

        static XElement Spacing(int before, int after) =>
            Element("spacing", Attribute("before", before), Attribute("after", after));

        static XElement Style(string id, string name, int halfPoints, params XElement?[]? paragraph) => Element(
            "style",
            Attribute("type", "paragraph"),
            Attribute("styleId", id),
            id == "Normal" ? Attribute("default", 1) : null,
            Setting("name", name),
            Element("qFormat"),
            Element("pPr", [paragraph]),
            Element(
                "rPr",
                Element("rFonts", "ascii hAnsi cs".Split(' ').Select(script => Attribute(script, "Times New Roman"))),
                Setting("sz", halfPoints)));
    }
}
