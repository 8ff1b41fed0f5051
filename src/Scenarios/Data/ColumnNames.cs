using System.Text.RegularExpressions;
using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

internal enum Role
{
    Time,
    Status,
    Censored,
    Lower,
    Upper,
    Rank,
    Removed,
    Count,
}

/// <summary>What the headers of a data file mean.</summary>
internal static partial class ColumnNames
{
    /// <summary>The proper names, in the order of <see cref="Role"/>.</summary>
    public static readonly IReadOnlyList<string> Proper = [.. Enum.GetNames<Role>().Select(name => name.ToLowerInvariant())];

    private static readonly Dictionary<string, Role> Synonyms = new (Role Role, string Names)[]
    {
        (Role.Time, "times t x lifetime lifetimes life duration failuretime failuretimes survivaltime timetofailure ttf futime"),
        (Role.Status, "event events delta δ failed failure dead death died observed uncensored state"),
        (Role.Censored, "iscensored rightcensored suspended"),
        (Role.Lower, "left from lowerbound lowerlimit lo"),
        (Role.Upper, "right to upperbound upperlimit hi"),
        (Role.Rank, "ranks"),
        (Role.Removed, "removals removal withdrawn withdrawals"),
        (Role.Count, "counts frequency freq quantity qty"),
    }.SelectMany(role => role.Names.Split(' ').Select(name => KeyValuePair.Create(name, role.Role))).ToDictionary();

    private static readonly HashSet<string> Labels =
    [
        "", "#", "i", "id", "no", "no.", "nr", "index", "row", "obs", "unit", "item", "subject", "patient", "serial", "unnamed:0",
    ];

    public static string Name(this Role role) => Proper[(int)role];

    public static bool IsProper(string header) => Proper.Contains(Stem(header));

    public static Role? RoleOf(string header)
    {
        string stem = Stem(header);
        return Keys.IndexOf(stem, Proper) is int index ? (Role)index
            : Synonyms.TryGetValue(stem, out Role role) ? role
            : null;
    }

    /// <summary>Such as time_hours or Days: a time, unless another column is plainly the time.</summary>
    public static bool SuggestsTime(string header) =>
        Stem(header).Contains("time", StringComparison.Ordinal) || UnitLabel.IsWord(Stem(header));

    /// <summary>Numbers the rows, and says nothing about lifetimes.</summary>
    public static bool IsLabel(string header) => Labels.Contains(Keys.Fold(header));

    /// <summary>Data sets use cens and censor both ways round, so these settle nothing.</summary>
    public static bool IsUndecidedStatus(string header) => Stem(header) is "cens" or "censor" or "censoring" or "c";

    private static string Stem(string header) => Keys.Fold(Remark().Replace(Typography.Plain(header), "")).TrimEnd(':', '?', '*');

    // The unit in "Time (h)" or "time [days]".
    [GeneratedRegex(@"[(\[][^()\[\]]*[)\]]\s*$")]
    private static partial Regex Remark();
}
