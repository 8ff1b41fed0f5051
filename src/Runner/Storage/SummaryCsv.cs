using System.Globalization;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Storage;

/// <summary>The summary as RFC 4180 text with LF line ends. Numbers have the fewest digits that read back exactly.</summary>
internal static class SummaryCsv
{
    public static void Write(IEnumerable<SummaryRow> rows, List<SummaryColumn> columns, Stream stream)
    {
        using var output = new StreamWriter(stream, leaveOpen: true);
        WriteLine(columns, column => column.Name, output);
        foreach (var row in rows)
        {
            WriteLine(columns, column => column.Value(row), output);
        }
    }

    private static void WriteLine(List<SummaryColumn> columns, Func<SummaryColumn, object?> valueIn, TextWriter output)
    {
        // More than the longest double takes.
        Span<char> digits = stackalloc char[32];
        for (var i = 0; i < columns.Count; i++)
        {
            var value = valueIn(columns[i]);
            if (value is string text)
            {
                output.Write(CsvText.Quoted(CsvText.Inert(text), ",\"\r\n"));
            }
            else if (value is not null)
            {
                ((ISpanFormattable)value).TryFormat(digits, out var length, default, CultureInfo.InvariantCulture);
                output.Write(digits[..length]);
            }

            output.Write(i + 1 < columns.Count ? ',' : '\n');
        }
    }
}
