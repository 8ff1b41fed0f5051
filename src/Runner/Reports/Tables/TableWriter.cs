namespace SimFarm.SimRunner.Reports.Tables;

internal static class TableWriter
{
    /// <summary>To stdout, in one piece: the console flushes every write.</summary>
    public static void Print(Action<TextWriter> write)
    {
        using var text = new StringWriter(System.Globalization.CultureInfo.InvariantCulture);
        write(text);
        Console.Out.Write(text.ToString());
    }

    /// <param name="tables">What to write. CSV holds one table, so there must be no more.</param>
    /// <param name="format">The format to write it in.</param>
    /// <param name="output">Where it goes.</param>
    /// <param name="page">Null for the format's own width, upright.</param>
    public static void Write(
        IReadOnlyList<Table> tables, TableFormat format, TextWriter output, PageStyle? page = null)
    {
        if (format == TableFormat.Csv)
        {
            CsvTable.Write(tables.Single(), output);
        }
        else if (format == TableFormat.Latex)
        {
            LatexFile.Write(tables, output, page ?? new());
        }
        else
        {
            foreach (var (index, table) in tables.Index())
            {
                output.Write(index > 0 ? output.NewLine : "");
                if (format == TableFormat.Markdown)
                {
                    MarkdownTable.Write(table, output, page?.Width ?? int.MaxValue);
                }
                else
                {
                    PlainTable.Write(table, output, page?.Width);
                }
            }
        }
    }
}
