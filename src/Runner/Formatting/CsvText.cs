using System.Globalization;

namespace SimFarm.SimRunner.Formatting;

/// <summary>Cells of CSV that a spreadsheet opens safely.</summary>
internal static class CsvText
{
    /// <summary>As R writes it. Python and DuckDB read that too.</summary>
    public const string Infinity = "Inf";

    /// <summary>All the digits that tell a number from its neighbours; nothing for null.</summary>
    public static string Exact(double? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "";

    /// <summary>
    /// A spreadsheet runs a cell such as =1+1, even in quotes. The apostrophe is its own sign for text.
    /// </summary>
    public static string Inert(string text) => text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
        && text != "-" + Infinity
        && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _) ? "'" + text : text;

    /// <summary>Undoes <see cref="Inert"/>.</summary>
    public static string Restored(string text) => text is ['\'', .. var rest] && Inert(rest) == text ? rest : text;
}
