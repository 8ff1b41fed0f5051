using System.Globalization;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>Cells and lines of CSV that a spreadsheet opens safely.</summary>
internal static class CsvText
{
    public static void WriteRow(IEnumerable<string> cells, TextWriter output) =>
        output.WriteLine(string.Join(',', cells.Select(Escape)));

    /// <summary>All the digits that tell a number from its neighbours; nothing for null.</summary>
    public static string Exact(double? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "";

    /// <summary>A spreadsheet runs a cell such as =1+1, even in quotes. The apostrophe is its own sign for text.</summary>
    public static string Inert(string text) => text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
        && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _) ? "'" + text : text;

    /// <summary>Undoes <see cref="Inert"/>.</summary>
    public static string Restored(string text) => text is ['\'', .. var rest] && Inert(rest) == text ? rest : text;

    /// <summary>In quotation marks, if it holds any of the <paramref name="special"/> characters.</summary>
    public static string Quoted(string text, string special) =>
        text.AsSpan().ContainsAny(special) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

    private static string Escape(string cell) =>
        cell == Entry.Absent ? "" : Quoted(Inert(Wording.Printable(cell).Replace(Wording.Minus, '-')), ",;\"");
}
