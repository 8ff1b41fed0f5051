using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;

namespace SimFarm.Scenarios.Text;

/// <summary>Reads the first visible sheet of an Excel workbook that holds numbers, and so passes over a cover sheet.</summary>
internal static class Workbook
{
    public static bool Recognizes(ReadOnlySpan<byte> bytes) => IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static Sheet Read(byte[] bytes, string fileName)
    {
        // ExcelDataReader asks for Windows-1252 even when the workbook has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            HashSet<string> errors = IsZip(bytes) ? InspectPackage(bytes, fileName) : [];
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            Sheet sheet;
            do
            {
                sheet = new Sheet(fileName, Separator.Workbook);
                if (reader.VisibleState == "visible")
                {
                    ReadRows(reader, errors, sheet);
                }
            }
            while (!HoldsNumbers(sheet) && reader.NextResult());

            if (HoldsNumbers(sheet) && reader.ResultsCount > 1)
            {
                sheet.Notes.Add(
                    new Place(fileName).Note($"of its {reader.ResultsCount} sheets, {reader.Name.Quoted()} was read."));
            }

            return sheet;
        }
        catch (Exception e) when (e is not InputException)
        {
            // A damaged workbook surfaces as almost any exception from the zip, XML and Excel layers.
            throw new InputException(
                $"{fileName}: this is no readable Excel workbook. Save it as xlsx or CSV, with no password.", e);
        }
    }

    private static bool HoldsNumbers(Sheet sheet) =>
        sheet.Rows.SelectMany(row => row.Cells).Any(cell => NumberText.TryParse(cell.TrimEnd('+'), out _));

    private static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>
    /// Checks the unpacked size and finds the cells such as B7 that hold #DIV/0! or the like. ExcelDataReader gives those as
    /// empty, and an empty cell can have a meaning.
    /// </summary>
    private static HashSet<string> InspectPackage(byte[] bytes, string fileName)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedWorkbookBytes)
        {
            throw new Place(fileName).Error(
                $"the workbook unpacks to more than the limit of {Limits.UnpackedWorkbookBytes / Limits.Megabyte} MB.");
        }

        var errors = new HashSet<string>();
        foreach (ZipArchiveEntry entry in archive.Entries
            .Where(e => Path.GetDirectoryName(e.FullName) == Path.Join("xl", "worksheets")))
        {
            using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
            while (entry.Length > 0 && xml.Read())
            {
                if (xml.LocalName == "c" && xml.GetAttribute("t") == "e" && xml.GetAttribute("r") is { } address)
                {
                    errors.Add(address);
                }
            }
        }

        return errors;
    }

    private static void ReadRows(IExcelDataReader reader, HashSet<string> errors, Sheet sheet)
    {
        if (reader.FieldCount > Limits.TableColumns)
        {
            throw new Place(sheet.FileName).Error($"the sheet has more than the limit of {Limits.TableColumns:N0} columns.");
        }

        for (int line = 1; reader.Read(); line++)
        {
            if (line > 2 * Limits.TableRows)
            {
                throw sheet.TooManyRows(line);
            }

            string[] cells = new string[reader.FieldCount];
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = reader.GetValue(column) switch
                {
                    null => errors.Count > 0 && errors.Contains($"{Letters(column)}{line}") ? "#ERROR!" : "",
                    DateTime date => date.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
                    object value => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
                };
            }

            sheet.Add(line, cells);
        }
    }

    private static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
}
