namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>Cuts a long table into floats that each fit a page with their caption and notes.</summary>
/// <param name="Height">Of the page's text, in points.</param>
/// <param name="Width">Of the caption and notes, in points.</param>
internal sealed record TablePages(double Height, double Width)
{
    // In points, for 8-point tables under a caption of up to 12 points. A letter is one of average width.
    private const double Line = 10, Letter = 4.1, CaptionLine = 14.5, CaptionLetter = 5.9;
    private const double Rules = 42, HeaderLine = 15, BlockSpace = 3, PartSpace = 6;

    /// <param name="remarks">What stands under every piece.</param>
    public IEnumerable<Table> Split(Table table, string remarks)
    {
        double frame = Rules + (HeaderLine * Typesetting.HeaderLines(table).Count) + (Line * Lines(remarks, Letter));
        int start = 0;
        do
        {
            double caption = CaptionLine * (start == 0 ? Lines($"Table 10: {table.Caption}", CaptionLetter) : 1);
            int end = Cut(table.Rows, start, start + RowsThatFit(table.Rows.Skip(start), Height - frame - caption));
            yield return table with
            {
                Rows = [.. table.Rows.Take(start..end).Select(
                    (row, index) => index == 0 ? row with { Repeated = 0, Above = Break.None } : row)],
            };
            start = end;
        }
        while (start < table.Rows.Count);
    }

    /// <summary>
    /// At the strongest break in the page's second half, and of those the one that evens out the pages.
    /// </summary>
    private static int Cut(IReadOnlyList<Row> rows, int start, int limit)
    {
        if (limit >= rows.Count)
        {
            return rows.Count;
        }

        double left = rows.Count - start, even = start + (left / Math.Ceiling(left / (limit - start)));
        return Enumerable.Range(start + 1, limit - start).Where(end => 2 * end >= start + limit).MaxBy(end =>
            (!rows[end].IsStacked, rows[end].Above, -rows[end].Repeated, end >= even, -Math.Abs(end - even)));
    }

    private int RowsThatFit(IEnumerable<Row> rows, double room)
    {
        HashSet<string> notes = [];
        return Math.Max(1, rows.TakeWhile(row => (room -= HeightOf(row)) >= 0).Count());

        double HeightOf(Row row) =>
            Line + (row.Above == Break.Part ? PartSpace : row.Above == Break.Block ? BlockSpace : 0)
            + row.Entries.SelectMany(entry => entry.Notes).Where(notes.Add).Sum(note => Line * Lines(note, Letter));
    }

    private double Lines(string text, double letter) => Math.Ceiling(text.Length * letter / Width);
}
