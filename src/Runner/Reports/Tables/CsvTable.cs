using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>One rectangle of bare numbers. Standard errors, marks and footnotes get columns of their own.</summary>
internal static class CsvTable
{
    public static void Write(Table table, TextWriter output)
    {
        List<(string Name, Func<Row, string> Value)> fields =
            [.. table.Side.Select((name, side) => Field(name, row => row.Labels[side]))];
        foreach (var (index, column) in table.Columns.Index())
        {
            fields.Add(Field(column.Name, row => row.Entries[index].Text));
            if (table.Rows.Any(row => row.Entries[index].Error is not null))
            {
                fields.Add(Field(column.Name + "_mcse", row => row.Entries[index].Error ?? ""));
            }
        }

        AddList("best", (entry, name) => entry.Mark == Mark.Best ? name : null);
        AddList("not_beaten", (entry, name) => entry.Mark == Mark.Tied ? name : null);
        AddList("notes", (entry, name) => entry.Notes.Count > 0 ? $"{name}: {string.Join(' ', entry.Notes)}" : null);

        using var csv = new CsvWriter(output);
        csv.WriteRow(fields.Select(field => field.Name));
        foreach (Row row in table.Rows)
        {
            csv.WriteRow(fields.Select(field => field.Value(row)).Select(text => text == Entry.Absent ? "" : text));
        }

        void AddList(string heading, Func<Entry, string, string?> item)
        {
            string Items(Row row) => string.Join(
                "; ", row.Entries.Zip(table.Columns, (entry, column) => item(entry, column.Name)).OfType<string>());
            if (table.Rows.Any(row => Items(row).Length > 0))
            {
                fields.Add(Field(heading, Items));
            }
        }
    }

    private static (string, Func<Row, string>) Field(string name, Func<Row, string> value) => (name, value);
}
