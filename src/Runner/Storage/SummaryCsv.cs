using System.Globalization;
using nietras.SeparatedValues;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// The summary as RFC 4180 text with LF line ends. Numbers have the fewest digits that read back exactly.
/// </summary>
internal static class SummaryCsv
{
    public static void Write(IEnumerable<SummaryRow> rows, List<SummaryColumn> columns, Stream stream)
    {
        using var output = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        using var csv = new CsvWriter(output);
        object?[] values = [.. columns.Select(column => column.Name)];
        csv.WriteValues(values);
        foreach (var row in rows)
        {
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = columns[i].Value(row);
            }

            csv.WriteValues(values);
        }
    }

    /// <summary>Whether the file has exactly these columns and values.</summary>
    public static bool Holds(string path, IEnumerable<OrderedDictionary<string, object?[]>> groups)
    {
        var options =
            new SepReaderOptions(new Sep(',')) { HasHeader = false, Unescape = true, DisableColCountCheck = true };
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
}
