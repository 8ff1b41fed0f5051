namespace SimFarm.Scenarios.Text;

/// <summary>R's write.table and print start each row with its name, in a column that the header leaves out.</summary>
internal static class RowNames
{
    /// <summary>Names in quotes prove it. Bare ones must be distinct row numbers, which commas could fake.</summary>
    public static bool AreIn(TextRow header, IReadOnlyList<TextRow> body, Separator separator)
    {
        if (body.Count == 0 || body.Any(row => row.Cells.Count > header.Cells.Count + 1))
        {
            return false;
        }

        bool oneLonger = body.All(row => row.WrittenWidth == header.WrittenWidth + 1);
        bool quoted = header.StartsWithQuote && body.All(row => row.StartsWithQuote && !row[0].Contains(','));
        bool bare = separator is Separator.Tab or Separator.Space or Separator.Semicolon && body.Count > 1
            && header.Cells.Count > 1 && body.All(row => IsRowNumber(row[0]));
        bool counted = separator != Separator.Comma && body.Count > 1 && header.Cells.Count > 1
            && body.All(row => row.Cells.Count == header.Cells.Count + 1) && Count(body, 0, from: 1);
        return counted || (oneLonger && (quoted || bare) && AreDistinct(body, 0));
    }

    /// <summary>Whether the column holds 1, 2, 3 and so on, or the same from 0.</summary>
    public static bool Count(IEnumerable<TextRow> rows, int column) =>
        Count(rows, column, 1) || Count(rows, column, 0);

    public static bool AreDistinct(IReadOnlyList<TextRow> rows, int column) =>
        rows.DistinctBy(row => row[column]).Count() == rows.Count;

    private static bool Count(IEnumerable<TextRow> rows, int column, int from) =>
        rows.Index().All(row => row.Item[column] == $"{row.Index + from}");

    private static bool IsRowNumber(string cell) => cell.Length > 0 && cell.All(char.IsAsciiDigit);
}
