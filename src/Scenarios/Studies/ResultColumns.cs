using SimFarm.Scenarios.Sections;

namespace SimFarm.Scenarios.Studies;

/// <summary>The names that a study file can refer to in the summary, and must not take for its own.</summary>
internal static class ResultColumns
{
    public static readonly IReadOnlyList<string> PointMeasures =
        ["mean", "bias", "mse", "rmse", "empirical_se", "median_bias", "median_abs_error"];

    public static readonly IReadOnlyList<string> IntervalMeasures =
        ["ail", "cp", "mean_lower", "mean_upper", "median_length", "open_share"];

    /// <summary>The columns that release 1.0.0 lacks. A study written for it may have a sweep of such a name.</summary>
    public static readonly IReadOnlyList<string> Later =
        ["median_bias", "median_abs_error", "median_length", "open_share", "failure_reasons"];

    private static readonly string[] Labels =
    [
        "cell", "family", "scheme", "method", "prior", "target", "loss", "interval", "truth", "replications", "failed",
        "warning", "series", "output", "boundary", "generator",
    ];

    /// <summary>Letter case does not tell columns apart in SQL or in a spreadsheet.</summary>
    public static bool IsTaken(string name)
    {
        name = name.ToLowerInvariant();
        return Labels.Concat(PointMeasures).Concat(IntervalMeasures).Except(Later).Contains(name)
            || name.StartsWith(FormulaName.TruePrefix, StringComparison.Ordinal)
            || name.StartsWith("failed_", StringComparison.Ordinal)
            || name.EndsWith("_mcse", StringComparison.Ordinal);
    }
}
