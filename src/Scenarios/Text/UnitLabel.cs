using System.Text.RegularExpressions;

namespace SimFarm.Scenarios.Text;

/// <summary>What stands with a column's name to give its unit: hours, (h), [-].</summary>
internal static partial class UnitLabel
{
    private static readonly HashSet<string> Words =
        ["seconds", "minutes", "hours", "days", "weeks", "months", "years", "cycles"];

    private static readonly HashSet<string> Symbols = ["s", "ms", "sec", "min", "h", "hr", "hrs", "d", "km", "miles"];

    // Each unit's spellings, with the one for messages first.
    private static readonly Dictionary<string, string> Spellings = ((string[])
    [
        "milliseconds ms msec", "microseconds µs μs", "seconds second s sec secs", "minutes minute min mins",
        "hours hour h hr hrs", "days day d", "weeks week w wk wks", "months month mo mos mth", "years year y yr yrs",
        "cycles cycle", "km kilometres kilometers", "miles mile mi",
    ]).Select(unit => unit.Split(' ')).SelectMany(names => names, (names, name) => (name, names[0])).ToDictionary();

    public static bool IsWord(string text) => Words.Contains(Keys.Fold(text));

    public static bool Recognizes(string cell) => IsWord(cell) || Symbols.Contains(cell) || Bracketed().IsMatch(cell);

    /// <summary>The unit that the whole text spells: hours for h, hrs and "in hours".</summary>
    public static string? Named(string text) =>
        Spellings.GetValueOrDefault(
            Keys.Fold(text.StartsWith("in ", StringComparison.Ordinal) ? text[3..] : text).TrimEnd('.'));

    /// <summary>The last unit among the words of a name such as upper_weeks.</summary>
    public static string? Within(string text) =>
        Word().Matches(text).Select(word => Named(word.Value)).LastOrDefault(unit => unit is not null);

    /// <summary>Dashes stand under columns that have no unit, and rule off the header of a printed table.</summary>
    public static bool IsRow(TextRow row) =>
        row.Cells is not ["-"] && row.Cells.All(cell => Recognizes(cell) || IsRule(cell));

    public static bool IsRule(string cell) => !cell.AsSpan().ContainsAnyExcept("-=:");

    // It holds a letter if it holds a digit, since (12) is a number and [1] is R's index.
    [GeneratedRegex(@"^[(\[](?:[^\d()\[\]]+|[^()\[\]]*\p{L}{2}[^()\[\]]*)[)\]]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();
}
