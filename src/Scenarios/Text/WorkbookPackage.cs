using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace SimFarm.Scenarios.Text;

/// <summary>What ExcelDataReader does not tell of a sheet's cells, by addresses such as B7.</summary>
/// <param name="Unreadable">
/// The text for errors and for formulas with no saved value. They arrive as empty, and an empty cell has a meaning.
/// </param>
internal sealed record CellDetails(Dictionary<string, string> Unreadable, Dictionary<string, SummaryFormula> Formulas)
{
    public static CellDetails None => new([], []);
}

/// <summary>The zip file of an xlsx workbook.</summary>
internal sealed class WorkbookPackage : IDisposable
{
    private readonly ZipArchive archive;

    public WorkbookPackage(byte[] bytes, string fileName)
    {
        archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedWorkbookBytes)
        {
            throw new Place(fileName).Error(
                $"the workbook unpacks to more than the limit of {Limits.UnpackedWorkbookBytes / Limits.Megabyte} MB.");
        }
    }

    public CellDetails DetailsOf(string sheetName)
    {
        CellDetails details = CellDetails.None;
        if (FindSheet(sheetName) is not { } entry)
        {
            return details;
        }

        // A formula that was filled into several cells is written in the first of them only.
        var shared = new Dictionary<string, SummaryFormula?>();
        using XmlReader xml = Open(entry);
        for (string address = "", type = ""; xml.Read();)
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                (address, type) = (xml.GetAttribute("r") ?? "", xml.GetAttribute("t") ?? "");
                if (type == "e")
                {
                    details.Unreadable[address] = "#ERROR!";
                }
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "f" })
            {
                string group = xml.GetAttribute("si") ?? "";
                string text = !xml.IsEmptyElement && xml.Read() ? xml.Value : "";

                // A formula may give empty text on purpose, as for an open end.
                details.Unreadable.TryAdd(address, type == "str" ? "" : $"={text}");
                SummaryFormula? formula = text is ""
                    ? shared.GetValueOrDefault(group)
                    : shared[group] = SummaryFormula.Parse(text, string.Concat(address.TakeWhile(char.IsLetter)));
                if (formula is not null)
                {
                    details.Formulas[address] = formula;
                }
            }
        }

        return details;
    }

    public void Dispose() => archive.Dispose();

    private static XmlReader Open(ZipArchiveEntry entry) =>
        XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });

    private static string? Attribute(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    private ZipArchiveEntry? FindSheet(string name)
    {
        string? id = Attribute(Find("xl/workbook.xml", "sheet", "name", name), "id");
        string? target = Attribute(Find("xl/_rels/workbook.xml.rels", "Relationship", "Id", id), "Target");
        return target is null ? null : MapEntry(target is ['/', .. string fromRoot] ? fromRoot : $"xl/{target}");
    }

    private XElement? Find(string part, string element, string attribute, string? value)
    {
        using XmlReader? xml = MapEntry(part) is { } entry ? Open(entry) : null;
        return xml is null ? null : XDocument.Load(xml).Descendants()
            .FirstOrDefault(found => found.Name.LocalName == element && Attribute(found, attribute) == value);
    }

    private ZipArchiveEntry? MapEntry(string path) => archive.Entries.FirstOrDefault(
        entry => entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase));
}
