using System.Text.Json;
using System.Text.RegularExpressions;
using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

internal enum DataRole
{
    Time,
    Status,
    Censored,
    Lower,
    Upper,
    Rank,
    Removed,
    Count,
    Entry,
    RightTruncation,
}

/// <summary>What the headers of a data file mean.</summary>
internal static partial class ColumnNames
{
    /// <summary>The proper names, in the order of <see cref="DataRole"/>.</summary>
    public static readonly IReadOnlyList<string> Proper =
        [.. Enum.GetNames<DataRole>().Select(JsonNamingPolicy.KebabCaseLower.ConvertName)];

    private static readonly Dictionary<string, DataRole> Synonyms = new (DataRole Role, string Names)[]
    {
        (DataRole.Time,
            "times t x lifetime lifetimes life duration failuretime failuretimes survivaltime "
            + "timetofailure ttf futime"),
        (DataRole.Status, "event events delta δ failed failure dead death died observed uncensored state"),
        (DataRole.Censored, "iscensored rightcensored suspended"),
        (DataRole.Lower, "left from lowerbound lowerlimit lo"),
        (DataRole.Upper, "right to upperbound upperlimit hi"),
        (DataRole.Rank, "ranks"),
        (DataRole.Removed, "removals removal withdrawn withdrawals"),
        (DataRole.Count, "counts frequency freq quantity qty"),
        (DataRole.Entry, "enter entrytime timeentry entryage ageatentry lefttruncation"),
    }.SelectMany(role => role.Names.Split(' ').Select(name => KeyValuePair.Create(name, role.Role))).ToDictionary();

    private static readonly HashSet<string> Identifiers = ["id", "unit", "item", "subject", "patient", "serial"];

    private static readonly HashSet<string> Labels =
        [.. Identifiers, "", "#", "i", "no", "no.", "nr", "index", "row", "obs", "unnamed:0", "rownames"];

    public static string Name(this DataRole role) => Proper[(int)role];

    /// <summary>A model's formulas may take the name of a window's end for a column of their own.</summary>
    public static bool IsProper(string header) =>
        Proper.Contains(Stem(header)) && !RoleOf(header)!.Value.BoundsWindow();

    public static bool BoundsWindow(this DataRole role) => role is DataRole.Entry or DataRole.RightTruncation;

    public static DataRole? RoleOf(string header)
    {
        string stem = Stem(header);
        return Keys.IndexOf(stem, Proper) is int index ? (DataRole)index
            : Synonyms.TryGetValue(stem, out DataRole role) ? role
            : null;
    }

    /// <summary>Such as time_hours or Days: a time, unless another column is plainly the time.</summary>
    public static bool SuggestsTime(string header) =>
        Stem(header).Contains("time", StringComparison.Ordinal) || UnitLabel.IsWord(Stem(header));

    /// <summary>Numbers the rows, and says nothing about lifetimes.</summary>
    public static bool IsLabel(string header) => Labels.Contains(Keys.Fold(header));

    /// <summary>Names a unit even where its values repeat.</summary>
    public static bool IsIdentifier(string header) => Identifiers.Contains(Keys.Fold(header));

    /// <summary>What R, readr, data.table and pandas call a first column that had no name.</summary>
    public static bool MayHeadRowNames(string header) => MadeUpName().IsMatch(header);

    /// <summary>Such as time2 and tstart, which make a period of a row's time.</summary>
    public static bool IsEndOfAPeriod(string header) =>
        EndOfAPeriod().IsMatch(Stem(header).Replace(".", "", StringComparison.Ordinal));

    /// <summary>Data sets use cens and censor both ways round, so these settle nothing.</summary>
    public static bool IsUndecidedStatus(string header) => Stem(header) is "cens" or "censor" or "censoring" or "c";

    public static string WithoutRemark(string header) => Remark().Replace(Typography.Plain(header), "").Trim();

    /// <summary>What stands in brackets after a name, and in the rows of units below it.</summary>
    public static string RemarkOf(string header, IEnumerable<string> below) => string.Join(", ", below
        .Prepend(Remark().Match(Typography.Plain(header)).Value)
        .Select(remark => remark.Trim(' ', '(', ')', '[', ']'))
        .Where(remark => !UnitLabel.IsRule(remark))
        .Distinct());

    private static string Stem(string header) => Keys.Fold(WithoutRemark(header)).TrimEnd(':', '?', '*');

    // The unit in "Time (h)" or "time [days]".
    [GeneratedRegex(@"[(\[][^()\[\]]*[)\]]\s*$")]
    private static partial Regex Remark();

    [GeneratedRegex(@"^(?:[Xx](?:\.?\d)?|\.\.\.1|V1|Column ?[01]|level_0|Unnamed: 0\.\d)$")]
    private static partial Regex MadeUpName();

    [GeneratedRegex("^(?:(?:time|t)[012]|(?:time|t)?(?:start|stop|end|entry|enter|exit|truncation)(?:time)?)$")]
    private static partial Regex EndOfAPeriod();
}
