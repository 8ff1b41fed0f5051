using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace SimFarm.Scenarios.Text;

/// <summary>
/// Reads the first visible sheet of an Excel workbook that holds numbers, and so passes over a cover sheet.
/// </summary>
internal static class Workbook
{
    public static bool Recognizes(ReadOnlySpan<byte> bytes) => IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static Sheet Read(byte[] bytes, string fileName)
    {
        // ExcelDataReader asks for Windows-1252 even when the workbook has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using WorkbookPackage? package = IsZip(bytes) ? new WorkbookPackage(bytes, fileName) : null;
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            Sheet sheet;
            do
            {
                sheet = new Sheet(fileName, Separator.Workbook);
                if (reader.VisibleState == "visible")
                {
                    ReadRows(reader, package?.DetailsOf(reader.Name) ?? CellDetails.None, sheet);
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

    private static void ReadRows(IExcelDataReader reader, CellDetails details, Sheet sheet)
    {
        if (reader.FieldCount > Limits.TableColumns)
        {
            throw new Place(sheet.FileName)
                .Error($"the sheet has more than the limit of {Limits.TableColumns:N0} columns.");
        }

        var hidden = new List<int>();
        for (int line = 1; reader.Read(); line++)
        {
            if (line > 2 * Limits.TableRows)
            {
                throw sheet.TooManyRows(line);
            }

            string[] cells = new string[reader.FieldCount];
            Dictionary<int, SummaryFormula>? formulas = null;
            for (int column = 0; column < cells.Length; column++)
            {
                string address = details.Unreadable.Count == 0 ? "" : $"{Letters(column)}{line}";
                cells[column] = reader.GetValue(column) switch
                {
                    null => details.Unreadable.GetValueOrDefault(address, ""),
                    DateTime date => date.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
                    object value => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
                };
                if (details.Formulas.TryGetValue(address, out SummaryFormula? formula))
                {
                    (formulas ??= [])[column] = formula;
                }
            }

            sheet.Add(line, cells, formulas: formulas);
            if (reader.RowHeight == 0 && cells.Any(cell => cell.Length > 0))
            {
                hidden.Add(line);
            }
        }

        if (hidden.Count > 0)
        {
            sheet.Notes.Add(new Place(sheet.FileName).Note(
                $"hidden rows are read like the others: {hidden.Select(line => $"{line}").Listed()}."));
        }
    }

    private static string Letters(int column) =>
        (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
}
