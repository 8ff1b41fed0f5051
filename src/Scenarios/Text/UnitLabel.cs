using System.Text.RegularExpressions;

namespace SimFarm.Scenarios.Text;

/// <summary>What stands under a column's name to give its unit: hours, (h), [-].</summary>
internal static partial class UnitLabel
{
    private static readonly HashSet<string> Words = ["seconds", "minutes", "hours", "days", "weeks", "months", "years", "cycles"];
    private static readonly HashSet<string> Symbols = ["s", "ms", "sec", "min", "h", "hr", "hrs", "d", "km", "miles"];

    public static bool IsWord(string text) => Words.Contains(Keys.Fold(text));

    public static bool Recognizes(string cell) => IsWord(cell) || Symbols.Contains(cell) || Bracketed().IsMatch(cell);

    /// <summary>Dashes stand under columns that have no unit, and rule off the header of a printed table.</summary>
    public static bool IsRow(TextRow row) => row.Cells is not ["-"] && row.Cells.All(cell => Recognizes(cell) || IsRule(cell));

    private static bool IsRule(string cell) => !cell.AsSpan().ContainsAnyExcept("-=:");

    [GeneratedRegex(@"^[(\[][^\d()\[\]]+[)\]]$")]
    private static partial Regex Bracketed();
}
