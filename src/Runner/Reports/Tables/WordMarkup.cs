using System.Xml.Linq;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>Elements of WordprocessingML. Its schema fixes the order of every element's children.</summary>
internal static class WordMarkup
{
    public static readonly XNamespace Main = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";

    public static XElement Raised => Setting("vertAlign", "superscript");

    public static XElement Element(string name, params object?[] content) => new(Main + name, content);

    public static XAttribute Attribute(string name, object value) => new(Main + name, value);

    public static XElement Setting(string name, object value) => Element(name, Attribute("val", value));

    /// <summary>In twentieths of a point.</summary>
    public static XElement Length(string name, int width) =>
        Element(name, Attribute("w", width), Attribute("type", "dxa"));

    public static XElement Paragraph(string style, object? properties, params object?[] runs) =>
        Element("p", Element("pPr", Setting("pStyle", style), properties), runs);

    /// <summary>With its powers of ten raised.</summary>
    public static IEnumerable<XElement?> Text(string text, params XElement?[] properties) =>
        PowersOfTen.Split(text).SelectMany(piece => piece.Exponent is null
            ? new[] { Run(piece.Text, properties) }
            : [Run(piece.Text + "×10", properties), Run(piece.Exponent, [.. properties, Raised])]);

    public static XElement? Run(string text, params XElement?[] properties) => text.Length == 0 ? null : Element(
        "r",
        Element("rPr", [.. properties]),
        Element("t", new XAttribute(XNamespace.Xml + "space", "preserve"), Wording.Printable(text)));
}
