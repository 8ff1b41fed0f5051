using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>Reads a data file in any of its forms.</summary>
internal static class DataFile
{
    /// <param name="chosen">The user's own choice of columns, if any.</param>
    public static DataRows Read(Sheet sheet, List<string> notes, IReadOnlyList<(Role, string, Place)>? chosen = null)
    {
        notes.AddRange(sheet.Notes);
        DataRows data;
        if (chosen is not null)
        {
            TextTable table = TextTable.From(sheet);
            data = new DataTable(table, ColumnRoles.Choose(table, chosen)).Read();
        }
        else if (FindHeader(sheet) is int header)
        {
            var table = new TextTable(sheet, header);
            data = new DataTable(table, ColumnRoles.Recognize(table, notes)).Read();
        }
        else
        {
            data = PlainNumbers.Read(sheet, notes);
        }

        return data.Rows.Any(row => row.Count > 0) ? data : throw new Place(sheet.FileName).Error("the file holds no data.");
    }

    /// <summary>Null if what stands above the numbers is a title, or the name of their one column.</summary>
    private static int? FindHeader(Sheet sheet)
    {
        int Known(int row) => sheet.Rows[row].Cells.Count(cell => ColumnNames.RoleOf(cell) is not null);

        // Export details above the table may hold numbers, so known names count for more than the look of a row.
        int[] top = [.. Enumerable.Range(0, Math.Min(sheet.Rows.Count, TextTable.HeaderSearchRows))];
        int[] named = [.. top.Where(row => Known(row) > 1
            && sheet.Rows[row].Cells.Any(cell => ColumnNames.RoleOf(cell) is Role.Time or Role.Lower))];
        if (named.Length > 0)
        {
            return named[0];
        }

        if (TextTable.FindHeader(sheet) is not int header || sheet.Rows[header].Cells.Count == 1)
        {
            return null;
        }

        // Spaces split a title into words as readily as a header into names.
        int width = sheet.Rows[header].Cells.Count;
        return sheet.Separator != Separator.Space || sheet.Rows.Skip(header + 1).All(row => row.Cells.Count == width)
            ? header
            : null;
    }
}
