using SimFarm.Scenarios.Sections;

namespace SimFarm.Scenarios.Studies;

/// <summary>The names that a study file can refer to in the summary, and must not take for its own.</summary>
internal static class ResultColumns
{
    /// <summary>
    /// The measures that stand at the very end of the summary, so that older columns keep their places.
    /// </summary>
    public static readonly IReadOnlyList<string> Appended =
        ["mae", "mre", "relative_bias", "relative_efficiency", "miss_below", "miss_above"];

    /// <summary>The columns that release 1.0.0 lacks. A study written for it may have a sweep of such a name.</summary>
    public static readonly IReadOnlyList<string> Later =
        ["median_bias", "median_abs_error", "median_length", "open_share", "failure_reasons", .. Appended];

    private static readonly string[] Labels =
    [
        "cell", "family", "scheme", "method", "prior", "target", "loss", "interval", "truth", "replications", "failed",
        "warning", "series", "output", "boundary", "generator",
    ];

    /// <summary>The column of an interval's level, which gives way to a sweep or a setting of that name.</summary>
    public static string LevelName(IEnumerable<string> design)
    {
        string name = "level";
        while (design.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            name = "interval_" + name;
        }

        return name;
    }

    /// <summary>Letter case does not tell columns apart in SQL or in a spreadsheet.</summary>
    public static bool IsTaken(string name)
    {
        name = name.ToLowerInvariant();
        return Labels.Concat(MeasureCatalog.All.Select(measure => measure.Name)).Except(Later).Contains(name)
            || name.StartsWith(FormulaName.TruePrefix, StringComparison.Ordinal)
            || name.StartsWith("failed_", StringComparison.Ordinal)
            || name.EndsWith("_mcse", StringComparison.Ordinal);
    }
}
