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
        WriteLine(columns.Select(column => column.Name), output);
        foreach (var row in rows)
        {
            WriteLine(columns.Select(column => column.Value(row)), output);
        }
    }

    private static void WriteLine(IEnumerable<object?> values, TextWriter output)
    {
        output.Write(string.Join(',', values.Select(value =>
            value is string text
                ? CsvText.Quoted(CsvText.Inert(text), ",\"\r\n")
                : Convert.ToString(value, CultureInfo.InvariantCulture))));
        output.Write('\n');
    }
}
