using System.Globalization;
using System.Text.RegularExpressions;

namespace SimFarm.SimRunner.Measures;

/// <summary>A reason in words, and how many replications had it.</summary>
internal readonly record struct CountedReason(string Text, long Count);

/// <summary>The commonest reasons as the summary holds them: "no unit failed (57); the likelihood … (3)".</summary>
internal static partial class ReasonList
{
    // More would not fit a footnote. The replications keep them all.
    private const int MostListed = 3;

    /// <summary>Adds up equal texts. Ties go by the text, so the order of the input does not matter.</summary>
    public static List<CountedReason> Commonest(IEnumerable<CountedReason> reasons) =>
    [
        .. reasons.GroupBy(one => one.Text, (text, same) => new CountedReason(text, same.Sum(one => one.Count)))
            .OrderByDescending(one => one.Count).ThenBy(one => one.Text, StringComparer.Ordinal).Take(MostListed),
    ];

    public static string? Write(IReadOnlyList<CountedReason> reasons) => reasons.Count == 0
        ? null
        : string.Join("; ", reasons.Select(one => $"{one.Text} ({one.Count})"));

    public static IEnumerable<CountedReason> Read(string? list) => Item().Matches(list ?? "").Select(item =>
        new CountedReason(item.Groups[1].Value, long.Parse(item.Groups[2].Value, CultureInfo.InvariantCulture)));

    /// <summary>A reason may hold semicolons and brackets of its own, as a script's message can.</summary>
    [GeneratedRegex(@"(.+?) \(([0-9]{1,18})\)(?:; |\z)", RegexOptions.Singleline)]
    private static partial Regex Item();
}
