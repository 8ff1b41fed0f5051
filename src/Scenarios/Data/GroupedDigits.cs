using System.Text.RegularExpressions;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>Judges text such as 100 103, which may be two times or one with a thousands mark.</summary>
internal static partial class GroupedDigits
{
    public const string Remedy = "Write each number without a thousands mark, and put one time on each line.";

    public static bool AreSpaced(string text) =>
        text.AsSpan().ContainsAnyExceptInRange('!', '~') && Spaced().IsMatch(text) && MarkedTime.Of(text).IsNumeric;

    /// <summary>No time is written like the 050 of 1 050.</summary>
    public static bool ProveOneNumber(string text) => LeadingZero().IsMatch(text);

    /// <summary>Like 12 500 and 1,234,567. The numbers of a list are mostly of one length.</summary>
    public static bool SuggestOneNumber(string text) => ShortFirstGroup().IsMatch(text);

    /// <summary>Spreadsheets set off thousands with a space that does not break.</summary>
    public static bool AreJoinedByFixedSpace(string text) => FixedSpace().IsMatch(text);

    public static int CountGroups(string text) => 1 + Group().Count(text);

    public static InputException Ambiguous(string text, Place place) =>
        place.Error($"{text.Quoted()} is ambiguous: it may be one number or several. {Remedy}");

    public static string OneNumber(string text, Place place) =>
        place.Note($"{text.Quoted()} is read as one number, with a thousands mark.");

    [GeneratedRegex(@"\d\s\d")]
    private static partial Regex Spaced();

    [GeneratedRegex(@"(?<![\d.])\d{1,3}[\s,]0\d\d(?!\d)")]
    private static partial Regex LeadingZero();

    [GeneratedRegex(@"^\D*\d\d?(?:[\s,]\d{3}){1,2}(?:[.,]\d+)?\D*$")]
    private static partial Regex ShortFirstGroup();

    [GeneratedRegex(@"^\D*\d+[\u00A0\u2009\u202F]\d{3}(?:[.,]\d+)?\D*$")]
    private static partial Regex FixedSpace();

    [GeneratedRegex(@"(?<=\d)[\s,]\d{3}(?!\d)")]
    private static partial Regex Group();
}
