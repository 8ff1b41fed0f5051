using SimFarm.Estimators;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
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
    public const string NoRelativeError = "There is no relative error where the true value is 0.";

    public static readonly Measure Mean = Parse("mean");
    public static readonly Measure Bias = Parse("bias");
    public static readonly Measure Mse = Parse("mse");
    public static readonly Measure Rmse = Parse("rmse");
    public static readonly Measure EmpiricalSe = Parse("empirical_se");
    public static readonly Measure Ail = Parse("ail");
    public static readonly Measure Cp = Parse("cp");
    public static readonly Measure MeanLower = Parse("mean_lower");
    public static readonly Measure MeanUpper = Parse("mean_upper");
    public static readonly Measure MedianBias = Parse("median_bias");
    public static readonly Measure MedianAbsError = Parse("median_abs_error");
    public static readonly Measure MedianLength = Parse("median_length");
    public static readonly Measure OpenShare = Parse("open_share");
    public static readonly Measure Mae = Parse("mae");
    public static readonly Measure Mre = Parse("mre");
    public static readonly Measure RelativeBias = Parse("relative_bias");
    public static readonly Measure Efficiency = Parse("relative_efficiency");
    public static readonly Measure MissBelow = Parse("miss_below");
    public static readonly Measure MissAbove = Parse("miss_above");
    public static readonly Measure ModelSe = new("model_se", "Model SE", "model standard error");

    /// <summary>Of estimators and intervals alike. It follows from a row's counts, and is only for tables.</summary>
    public static readonly Measure FailureRate = new(TableChoices.FailureRate, "Failed", "failure rate");

    /// <summary>A study's, and the one that only another program's estimates have.</summary>
    public static IReadOnlyList<Measure> All { get; } =
    [
        .. MeasureCatalog.All.Select(From)
            .SelectMany(measure => measure == EmpiricalSe ? [measure, ModelSe] : new[] { measure }),
    ];

    public string HowToAdd => $"The summary has no column {Name}. If an earlier release wrote it, "
        + "`simfarm merge` adds the column from the stored replications.";

    public bool IsShare => this == Cp || this == OpenShare || this == MissBelow || this == MissAbove;

    /// <summary>Whether it divides by the true value.</summary>
    public bool IsRelative => this == Mre || this == RelativeBias;

    public bool IsLength => this == Ail || this == MedianLength;

    public bool IsMedian => this == MedianBias || this == MedianAbsError || this == MedianLength;

    /// <summary>Whether it may lie on either side of its ideal of 0.</summary>
    public bool IsBias => this == Bias || this == MedianBias || this == RelativeBias;

    /// <summary>Whether it is the size of an error or of an interval, so that less is better.</summary>
    public bool IsSize =>
        this == Mse || this == Rmse || this == Mae || this == Mre || this == MedianAbsError || IsLength;

    /// <summary>Whether it has an ideal, by whose distance estimators can be ranked.</summary>
    public bool IsRankable => IsSize || IsBias || this == Cp;

    /// <summary>Whether it leaves out the intervals with an infinite limit.</summary>
    public bool IsOfClosedIntervals => this == Ail || this == MeanLower || this == MeanUpper;

    /// <summary>Whether a few wild estimates can carry it.</summary>
    public bool IsOfSquares => this == Mse || this == Rmse || this == EmpiricalSe;

    public static Measure? Find(string name) => MeasureCatalog.Find(name) is { } kind ? From(kind)
        : Keys.Fold(name) == Keys.Fold(ModelSe.Name) ? ModelSe
        : null;

    public static string Unknown(string name) =>
        $"{name.Quoted()} is not a measure.{Spelling.Hint(name, All.Select(measure => measure.Name))}";

    public static Measure Parse(string name) => Find(name) ?? throw new InputException(Unknown(name));

    public static Measure? FindForTable(string name) => TableChoices.IsFailureRate(name) ? FailureRate : Find(name);

    public static Measure ParseForTable(string name) => FindForTable(name) ?? Parse(name);

    public static double OpenShareOf(SummaryRow row) => OpenShare.Of(row)?.Value ?? 0;

    /// <summary>The summary holds only finite values, but this one follows from another.</summary>
    public bool IsInfinite(SummaryRow row) => this == MedianLength && OpenShareOf(row) >= 0.5;

    public bool AppliesTo(SummaryRow row) => OfIntervals == row.Interval is not null || this == FailureRate;

    public MeasureValue? Of(SummaryRow row) =>
        row.Measures.TryGetValue(Name, out MeasureValue measured) ? measured : null;

    /// <summary>For a row that is known to have it.</summary>
    public MeasureValue In(SummaryRow row) => row.Measures[Name];

    /// <summary>Whether rows that should have this measure lack it, as in the summary of an earlier release.</summary>
    public bool IsAbsentFrom(IReadOnlyList<SummaryRow> rows) => this != Efficiency && ResultColumns.Later.Contains(Name)
        && rows.Any(row => AppliesTo(row) && row.Key is not null && row.Failed < row.Replications
            && !(IsRelative && row.Truth == 0))
        && !rows.Any(row => Of(row) is not null || IsInfinite(row));

    private static Measure From(MeasureKind kind) => new(kind.Name, kind.Label, kind.Phrase, kind.OfIntervals);
}
