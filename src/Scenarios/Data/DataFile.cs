using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>Reads a data file in any of its forms.</summary>
internal static class DataFile
{
    /// <param name="chosen">The user's own choice of columns, if any.</param>
    public static DataRows Read(
        Sheet sheet, List<string> notes, IReadOnlyList<ChosenColumn>? chosen = null, ModelColumns? model = null)
    {
        model ??= ModelColumns.None;
        int? header = chosen is null
            ? HeaderSearch.Find(sheet)
            : HeaderSearch.Find(sheet, chosen.Select(column => column.Header)) ?? TextTable.RequireHeader(sheet);
        DataRows data;
        if (header is null)
        {
            notes.AddRange(sheet.Notes);
            data = PlainNumbers.Read(sheet, notes);
        }
        else
        {
            var table = new TextTable(sheet, header.Value);
            notes.AddRange(table.Notes);
            ColumnRoles roles = chosen is null
                ? ColumnRoles.Recognize(table, notes, model.In(table))
                : ColumnRoles.Choose(table, chosen, model.In(table));
            data = model.AddTo(new DataTable(table, roles, notes).Read(), table);
        }

        return data.Rows.Any(row => row.Count > 0)
            ? data
            : throw new Place(sheet.FileName).Error("the file holds no data.");
    }
}
