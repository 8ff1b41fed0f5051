namespace SimFarm.SimRunner.Reports.Tables;

internal enum TableFormat
{
    Text,
    Markdown,
    Latex,
    Csv,
}

internal static class TableWriter
{
    /// <param name="tables">What to write. CSV holds one table, so there must be no more.</param>
    /// <param name="format">The format to write it in.</param>
    /// <param name="output">Where it goes.</param>
    /// <param name="width">In characters. A wider table is continued below; null is the format's own limit.</param>
    public static void Write(IReadOnlyList<Table> tables, TableFormat format, TextWriter output, int? width = null)
    {
        if (format == TableFormat.Csv)
        {
            CsvTable.Write(tables.Single(), output);
        }
        else if (format == TableFormat.Latex)
        {
            LatexTable.Write(tables, output, width ?? LatexTable.PageWidth);
        }
        else
        {
            foreach (var (index, table) in tables.Index())
            {
                output.Write(index > 0 ? output.NewLine : "");
                if (format == TableFormat.Markdown)
                {
                    MarkdownTable.Write(table, output, width ?? int.MaxValue);
                }
                else
                {
                    PlainTable.Write(table, output, width);
                }
            }
        }
    }
}
