using MathNet.Numerics.Distributions;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;

namespace SimFarm.SimRunner.Reports.Outside;

/// <summary>Which column of another program's file holds what, by the names that the user gave.</summary>
/// <param name="Estimate">The point estimates.</param>
/// <param name="Truth">A number, or a column.</param>
/// <param name="Level">Of the intervals.</param>
internal sealed record EstimateColumns(string Estimate, string Truth, double Level)
{
    public string? StandardError { get; init; }

    public string? Lower { get; init; }

    public string? Upper { get; init; }

    public IReadOnlyList<string> By { get; init; } = [];

    /// <summary>Those that name the estimator. They group the lines too.</summary>
    public IReadOnlyList<string> Method { get; init; } = [];

    /// <summary>The replication's number, which pairs the estimators.</summary>
    public string? Id { get; init; }

    public bool HasIntervals => StandardError is not null || Lower is not null;

    /// <summary>
    /// Each line's labels and values. Without limits, the interval is the normal one from the standard error.
    /// </summary>
    public IEnumerable<(EstimateLine Line, ReportedEstimate Values)> Read(EstimateFile file, int[] labels)
    {
        if (Lower is null != Upper is null)
        {
            throw new InputException("--lower and --upper go together.");
        }

        bool isFixed = NumberText.TryParse(Truth, out double fixedTruth) && !file.Names.Contains(Truth);
        (string? Name, string Option)[] wanted =
        [
            (Estimate, "--estimate"), (StandardError, "--se"), (Lower, "--lower"), (Upper, "--upper"),
            (isFixed ? null : Truth, "--truth"),
        ];
        int[] columns = [.. wanted.Select(column => file.Column(column.Name ?? Estimate, column.Option))];
        double critical = Normal.InvCDF(0, 1, (1 + Level) / 2);
        foreach (EstimateLine line in file.Read(labels, columns))
        {
            double estimate = line.Numbers[0], error = StandardError is null ? double.NaN : line.Numbers[1];
            double margin = double.IsFinite(estimate) ? critical * error : double.NaN;
            var (lower, upper) =
                Lower is null ? (estimate - margin, estimate + margin) : (line.Numbers[2], line.Numbers[3]);
            var numbers = new ReportedEstimate(estimate, error, lower, upper, isFixed ? fixedTruth : line.Numbers[4]);
            string? fault = error < 0 ? $"the standard error {error} is negative."
                : lower > upper ? $"the lower limit {lower} is above the upper limit {upper}."
                : !double.IsFinite(numbers.Truth) ? $"the true value in column {Truth.Quoted()} is missing."
                : null;
            yield return fault is null ? (line, numbers) : throw line.Place.Error(fault);
        }
    }
}
