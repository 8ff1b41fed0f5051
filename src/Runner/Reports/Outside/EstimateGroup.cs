using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Reports.Outside;

/// <summary>One replication as another program reports it. What is missing is NaN.</summary>
internal readonly record struct ReportedEstimate(
    double Estimate, double StandardError, double Lower, double Upper, double Truth)
{
    public Replicate Point => new(double.IsFinite(Estimate) ? Estimate : double.NaN, double.NaN, Truth);

    public Replicate Interval => new(double.IsNaN(Upper) ? double.NaN : Lower, Upper, Truth);
}

/// <summary>The measures of the lines that share their --by values.</summary>
internal sealed class EstimateGroup(string[] labels)
{
    private readonly PointMeasures points = new();
    private readonly IntervalMeasures intervals = new();
    private Moments variance;
    private long variances;
    private long count;
    private double? truth;

    public IReadOnlyList<string> Labels => labels;

    /// <summary>By the replication's number, where the file has such a column.</summary>
    public Dictionary<int, ReportedEstimate> Replications { get; } = [];

    public void Add(ReportedEstimate one)
    {
        truth = count++ == 0 || truth == one.Truth ? one.Truth : null;
        if (one.Point.IsUsable)
        {
            points.Add(one.Estimate, one.Truth);
        }

        if (one.Point.IsUsable && double.IsFinite(one.StandardError))
        {
            variance.Add(one.StandardError * one.StandardError, 1.0 / ++variances);
        }

        if (one.Interval.IsUsable)
        {
            intervals.Add(one.Lower, one.Upper, one.Truth);
        }
    }

    public SummaryRow PointRow()
    {
        double modelSe = variances == 0 ? double.NaN : Math.Sqrt(variance.Mean);
        var reported = new MeasureValues(
            [Measure.ModelSe.Name], (modelSe, variance.StandardError(variances) / (2 * modelSe)));
        return Row(points, "no finite estimate") with { Measures = points.ByName.Concat(reported).ToDictionary() };
    }

    public SummaryRow IntervalRow() => Row(intervals, "no interval") with { Interval = "" };

    private SummaryRow Row(IMeasures measures, string failure)
    {
        long failed = count - measures.Count;
        Dictionary<string, long> failures = failed > 0 ? new() { [failure] = failed } : [];
        string? warning = measures.Warnings.Any() ? string.Join("; ", measures.Warnings) : null;
        return new SummaryRow(
            0, [], "", null, "", null, null, truth, count, failed, failures, measures.ByName, warning);
    }
}
