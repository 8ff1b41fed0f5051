using System.IO.Compression;

namespace SimFarm.Scenarios.Tests.Support;

/// <summary>Writes the smallest xlsx files that a spreadsheet would open.</summary>
internal static class Workbooks
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>A string may be an error, "#N/A", or a formula with its value, "=A1+1|3". Nulls are absent.</summary>
    public static byte[] Of(params object[][] rows) => OfSheets(rows);

    public static byte[] OfSheets(params object[][][] sheets)
    {
        string Each(Func<int, string> element) => string.Concat(Enumerable.Range(1, sheets.Length).Select(element));

        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add(zip, "xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
                + Each(i => $"<sheet name='Sheet{i}' sheetId='{i}' r:id='s{i}'/>")
                + "</sheets></workbook>");
            Add(zip, "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + Each(i => $"<Relationship Id='s{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>")
                + "</Relationships>");
            foreach ((int i, object[][] rows) in sheets.Index())
            {
                string data = string.Concat(rows.Select((row, r) => Row(r + 1, row)));
                Add(zip, $"xl/worksheets/sheet{i + 1}.xml",
                    $"<worksheet xmlns='{Main}'><sheetData>{data}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private static string Row(int number, object[] values) =>
        $"<row r='{number}'>"
        + $"{string.Concat(values.Select((value, c) => Cell($"{(char)('A' + c)}{number}", value)))}</row>";

    private static string Cell(string address, object value) => value switch
    {
        null => "",
        bool truth => $"<c r='{address}' t='b'><v>{(truth ? 1 : 0)}</v></c>",
        string error when error.StartsWith('#') => $"<c r='{address}' t='e'><v>{error}</v></c>",
        string formula when formula.StartsWith('=') && formula[1..].Split('|') is var parts =>
            $"<c r='{address}'><f>{parts[0]}</f>{(parts.Length > 1 ? $"<v>{parts[1]}</v>" : "")}</c>",
        string text => $"<c r='{address}' t='inlineStr'><is><t>{text}</t></is></c>",
        _ => FormattableString.Invariant($"<c r='{address}'><v>{value}</v></c>"),
    };

    private static void Add(ZipArchive zip, string name, string xml)
    {
        using var writer = new StreamWriter(zip.CreateEntry(name).Open());
        writer.Write(xml);
    }
}
