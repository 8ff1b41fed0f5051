using SimFarm.Estimators;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Studies;

/// <summary>A measure of performance. Its name is that of its column in the summary.</summary>
internal sealed record MeasureKind : CatalogEntry
{
    public MeasureKind(string name, string label, string phrase, string definition, params string[] aliases)
        : base(name)
    {
        (Label, Phrase, Aliases) = (label, phrase, aliases);
        Description = phrase == name ? definition : $"{phrase}: {definition}";
    }

    /// <summary>Whether interval rows have it, or point rows.</summary>
    public bool OfIntervals { get; init; }
}

/// <summary>
/// The measures of a study. AE, RE and SE are no aliases, since papers use each of them for two different things.
/// </summary>
internal static class MeasureCatalog
{
    public static MeasureKind Efficiency { get; } = new(
        "relative_efficiency", "Rel. eff.", "relative efficiency",
        "the MSE of the study's `reference` over this MSE, on the replications where both gave a value",
        "efficiency", "eff", "reff", "rel-eff");

    public static IReadOnlyList<MeasureKind> All { get; } =
    [
        new("mean", "Mean", "mean", "mean of the estimates", "average-estimate", "ape"),
        new("bias", "Bias", "bias", "mean of estimate − truth", "average-bias"),
        new("mse", "MSE", "mean squared error (MSE)", "mean of (estimate − truth)²", "mean-squared-error"),
        new("rmse", "RMSE", "root mean squared error (RMSE)", "√MSE", "root-mean-squared-error"),
        new("empirical_se", "Emp. SE", "empirical standard error", "standard deviation of the estimates",
            "emp-se", "ese"),
        OfIntervals(new("ail", "AIL", "average interval length (AIL)", "mean of upper − lower",
            "length", "width", "acl", "al", "aw", "acil", "average-length", "average-width")),
        OfIntervals(new("cp", "CP", "coverage probability (CP)", "share of the intervals that hold the truth",
            "coverage", "cover", "ecp", "coverage-probability")),
        OfIntervals(new("mean_lower", "Lower", "average lower limit", "mean of the lower limits")),
        OfIntervals(new("mean_upper", "Upper", "average upper limit", "mean of the upper limits")),
        new("median_bias", "Med. bias", "median bias", "median of estimate − truth"),
        new("median_abs_error", "Med. AE", "median absolute error", "median of |estimate − truth|"),
        OfIntervals(new("median_length", "Med. IL", "median interval length", "median of upper − lower")),
        OfIntervals(new("open_share", "Open share", "open share", "share of the intervals with an infinite limit")),
        new("mae", "MAE", "mean absolute error (MAE)", "mean of |estimate − truth|",
            "abias", "mab", "aab", "mean-absolute-error"),
        new("mre", "MRE", "mean relative error (MRE)", "mean of |estimate − truth| / |truth|",
            "rab", "mrab", "arab", "mare", "mean-relative-error"),
        new("relative_bias", "Rel. bias", "relative bias", "mean of (estimate − truth) / truth",
            "rb", "rbias", "rel-bias"),
        Efficiency,
        OfIntervals(new("miss_below", "Below", "share wholly below the truth", "share with upper < truth")),
        OfIntervals(new("miss_above", "Above", "share wholly above the truth", "share with lower > truth")),
    ];

    public static MeasureKind? Find(string typed) => All.Spelled(Keys.Fold(typed));

    /// <summary>Says which meaning is taken of a name that papers use in two. Null for all others.</summary>
    public static string? NoteOn(string typed) => Keys.Fold(typed) == "abias"
        ? $"{typed.Quoted()} is read as 'mae', the mean of |estimate − truth|. For the average bias, write 'bias'."
        : null;

    private static MeasureKind OfIntervals(MeasureKind measure) => measure with { OfIntervals = true };
}
