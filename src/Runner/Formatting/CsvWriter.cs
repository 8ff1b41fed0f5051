using nietras.SeparatedValues;

namespace SimFarm.SimRunner.Formatting;

/// <summary>Writes lines of RFC 4180 text that a spreadsheet opens safely.</summary>
internal sealed class CsvWriter(TextWriter output) : IDisposable
{
    private readonly SepWriter writer =
        new SepWriterOptions(new Sep(',')) { WriteHeader = false, Escape = true }.To(output, leaveOpen: true);

    /// <summary>Texts that were set for print: on one line, and with the minus sign that programs read.</summary>
    public void WriteRow(IEnumerable<string> cells)
    {
        using var row = writer.NewRow();
        foreach (var (index, cell) in cells.Index())
        {
            // In many countries a spreadsheet splits lines at semicolons.
            var pieces = Wording.Printable(cell).Replace(Wording.Minus, '-').Split(';');
            row[index].Set(string.Join(';', pieces.Select(CsvText.Inert)));
        }
    }

    /// <summary>
    /// Texts as they are, numbers with the fewest digits that read back exactly, and nothing for null.
    /// </summary>
    public void WriteValues(ReadOnlySpan<object?> values)
    {
        using var row = writer.NewRow();
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] is ISpanFormattable number)
            {
                row[i].Format(number);
            }
            else
            {
                row[i].Set(CsvText.Inert((string?)values[i] ?? ""));
            }
        }
    }

    public void Dispose() => writer.Dispose();
}
