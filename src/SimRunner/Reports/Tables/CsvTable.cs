using System.Globalization;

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

        WriteRow(fields.Select(field => field.Name), output);
        foreach (Row row in table.Rows)
        {
            WriteRow(fields.Select(field => field.Value(row)), output);
        }

        void AddList(string heading, Func<Entry, string, string?> item)
        {
            string Items(Row row) =>
                string.Join("; ", row.Entries.Zip(table.Columns, (entry, column) => item(entry, column.Name)).OfType<string>());
            if (table.Rows.Any(row => Items(row).Length > 0))
            {
                fields.Add(Field(heading, Items));
            }
        }
    }

    public static void WriteRow(IEnumerable<string> cells, TextWriter output) =>
        output.WriteLine(string.Join(',', cells.Select(Escape)));

    /// <summary>All the digits that tell a number from its neighbours; nothing for null.</summary>
    public static string Exact(double? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "";

    /// <summary>A spreadsheet runs a cell such as =1+1, even in quotes. The apostrophe is its own sign for text.</summary>
    public static string Inert(string text) => text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
        && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _) ? "'" + text : text;

    /// <summary>Undoes <see cref="Inert"/>.</summary>
    public static string Restored(string text) => text is ['\'', .. var rest] && Inert(rest) == text ? rest : text;

    private static (string, Func<Row, string>) Field(string name, Func<Row, string> value) => (name, value);

    private static string Escape(string cell)
    {
        string text = cell == Entry.Absent ? "" : Inert(Wording.Printable(cell).Replace(Wording.Minus, '-'));
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
