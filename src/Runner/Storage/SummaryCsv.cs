using System.Globalization;
using nietras.SeparatedValues;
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

    /// <summary>Whether the file has exactly these columns and values.</summary>
    public static bool Holds(string path, IEnumerable<OrderedDictionary<string, object?[]>> groups)
    {
        var options = new SepReaderOptions(new Sep(',')) { HasHeader = false, Unescape = true, DisableColCountCheck = true };
        using var reader = options.FromFile(path);
        var hasHeader = false;
        foreach (var columns in groups)
        {
            hasHeader = hasHeader || NextRowIs([.. columns.Keys]);
            if (!hasHeader || !Enumerable.Range(0, columns.GetAt(0).Value.Length)
                .All(row => NextRowIs([.. columns.Values.Select(values => values[row])])))
            {
                return false;
            }
        }

        return !reader.MoveNext();

        bool NextRowIs(object?[] values) => reader.MoveNext() && reader.Current.ColCount == values.Length
            && values.Index().All(cell => Says(reader.Current[cell.Index].Span, cell.Item));
    }

    private static bool Says(ReadOnlySpan<char> cell, object? value) => value switch
    {
        null => cell.IsEmpty,
        string text => cell.SequenceEqual(CsvText.Inert(text)),
        _ => double.TryParse(cell, CultureInfo.InvariantCulture, out var number)
            && number.Equals(Convert.ToDouble(value, null)),
    };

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
