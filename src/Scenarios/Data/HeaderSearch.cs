using System.Text.RegularExpressions;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>Finds the row that names a data file's columns, and tells it from a title.</summary>
internal static partial class HeaderSearch
{
    /// <summary>Null if what stands above the numbers is a title, or the name of their one column.</summary>
    public static int? Find(Sheet sheet)
    {
        // Export details above the table may hold numbers, so known names count for more than the look of a row.
        if (First(sheet, row => NamesSeveralRoles(row) && !IsTitle(row, sheet)) is int named)
        {
            return named;
        }

        if (TextTable.FindHeader(sheet) is not int index)
        {
            return null;
        }

        TextRow header = sheet.Rows[index];
        TextRow[] body = [.. sheet.Rows.Skip(index + 1)];
        bool isTable = header.Cells.Count > 1 && !IsTitle(header, sheet)
            && (sheet.Separator != Separator.Space || body.All(row => row.Cells.Count == header.Cells.Count));
        return isTable || (!IsTitle(header, sheet) && RowNames.AreIn(header, body, sheet.Separator)) ? index : null;
    }

    /// <summary>The first row that has all of the names.</summary>
    public static int? Find(Sheet sheet, IEnumerable<string> names) =>
        First(sheet, row => names.All(name => row.Cells.Any(cell => Keys.Fold(cell) == Keys.Fold(name))));

    private static int? First(Sheet sheet, Func<TextRow, bool> test) => sheet.Rows.Take(TextTable.HeaderSearchRows)
        .Index().Where(row => test(row.Item)).Select(row => (int?)row.Index).FirstOrDefault();

    private static bool NamesSeveralRoles(TextRow row) =>
        row.Cells.Select(ColumnNames.RoleOf).OfType<DataRole>().ToArray() is { Length: > 1 } roles
        && roles.Any(role => role is DataRole.Time or DataRole.Lower);

    /// <summary>Spaces split a title into words as readily as a header into names.</summary>
    private static bool IsTitle(TextRow row, Sheet sheet)
    {
        if (sheet.Separator != Separator.Space || row.StartsWithQuote || row.Cells.Count == 1)
        {
            return false;
        }

        string line = string.Join(' ', row.Cells);
        bool overCodes = sheet.Rows[^1][0] is "0" or "1" && row.Cells.Count == 2;
        return (ColumnNames.RoleOf(line) == DataRole.Time && !overCodes)
            || (Phrase().IsMatch(line) && !row.Cells.Any(cell => ColumnNames.RoleOf(cell) == DataRole.Lower));
    }

    // A linking word between two others, outside brackets.
    [GeneratedRegex(
        @"^[^(\[]* (?:in|of|to|for|the|and|on|at|by|until|between|under|with|after) \S", RegexOptions.IgnoreCase)]
    private static partial Regex Phrase();
}
