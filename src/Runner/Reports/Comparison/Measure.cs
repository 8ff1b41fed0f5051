using SimFarm.Estimators;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>A column of the summary as a table shows it.</summary>
/// <param name="Name">As in summary.csv.</param>
/// <param name="Heading">Over a column.</param>
/// <param name="Phrase">In a sentence.</param>
/// <param name="OfIntervals">Whether interval rows have it, or point rows.</param>
internal sealed record Measure(string Name, string Heading, string Phrase, bool OfIntervals = false)
{
    public static readonly Measure Mean = new("mean", "Mean", "mean");
    public static readonly Measure Bias = new("bias", "Bias", "bias");
    public static readonly Measure Mse = new("mse", "MSE", "mean squared error (MSE)");
    public static readonly Measure Rmse = new("rmse", "RMSE", "root mean squared error (RMSE)");
    public static readonly Measure EmpiricalSe = new("empirical_se", "Emp. SE", "empirical standard error");
    public static readonly Measure ModelSe = new("model_se", "Model SE", "model standard error");
    public static readonly Measure Ail = new("ail", "AIL", "average interval length (AIL)", OfIntervals: true);
    public static readonly Measure Cp = new("cp", "CP", "coverage probability (CP)", OfIntervals: true);
    public static readonly Measure MeanLower = new("mean_lower", "Lower", "average lower limit", OfIntervals: true);
    public static readonly Measure MeanUpper = new("mean_upper", "Upper", "average upper limit", OfIntervals: true);
    public static readonly Measure MedianBias = new("median_bias", "Med. bias", "median bias");
    public static readonly Measure MedianAbsError = new("median_abs_error", "Med. AE", "median absolute error");
    public static readonly Measure MedianLength =
        new("median_length", "Med. IL", "median interval length", OfIntervals: true);
    public static readonly Measure OpenShare = new("open_share", "Open share", "open share", OfIntervals: true);

    public static IReadOnlyList<Measure> All { get; } =
    [
        Mean, Bias, Mse, Rmse, EmpiricalSe, ModelSe, Ail, Cp, MeanLower, MeanUpper,
        MedianBias, MedianAbsError, MedianLength, OpenShare,
    ];

    public bool IsShare => this == Cp || this == OpenShare;

    public bool IsLength => this == Ail || this == MedianLength;

    public bool IsMedian => this == MedianBias || this == MedianAbsError || this == MedianLength;

    /// <summary>Whether it may lie on either side of its ideal of 0.</summary>
    public bool IsBias => this == Bias || this == MedianBias;

    /// <summary>Whether it leaves out the intervals with an infinite limit.</summary>
    public bool IsOfClosedIntervals => this == Ail || this == MeanLower || this == MeanUpper;

    /// <summary>Whether a few wild estimates can carry it.</summary>
    public bool IsOfSquares => this == Mse || this == Rmse || this == EmpiricalSe;

    public static Measure? Find(string name) => Keys.Fold(name) switch
    {
        "coverage" or "cover" => Cp,
        "length" => Ail,
        "empse" => EmpiricalSe,
        var folded => All.FirstOrDefault(measure => Keys.Fold(measure.Name) == folded),
    };

    public static string Unknown(string name) =>
        $"{name.Quoted()} is not a measure.{Spelling.Hint(name, All.Select(measure => measure.Name))}";

    public static Measure Parse(string name) => Find(name) ?? throw new InputException(Unknown(name));

    public static double OpenShareOf(SummaryRow row) => OpenShare.Of(row)?.Value ?? 0;

    /// <summary>The summary holds only finite values, but this one follows from another.</summary>
    public bool IsInfinite(SummaryRow row) => this == MedianLength && OpenShareOf(row) >= 0.5;

    public bool AppliesTo(SummaryRow row) => OfIntervals == row.Interval is not null;

    public MeasureValue? Of(SummaryRow row) =>
        row.Measures.TryGetValue(Name, out MeasureValue measured) ? measured : null;
}
