using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>How far a row is from the ideal of a measure, and what each replication adds to that.</summary>
internal sealed class Scoring(Findings findings, Measure measure)
{
    public double Offset(SummaryRow row) => measure.In(row).Value - Ideal(row);

    public double Distance(SummaryRow row) => Math.Abs(Offset(row));

    public bool Counts(Replicate one) =>
        one.IsUsable && (!measure.IsOfClosedIntervals || double.IsFinite(one.Upper - one.Value));

    /// <summary>One replication's share in the offset. For the RMSE, it is that in the MSE.</summary>
    public Func<Replicate, double> Score(SummaryRow row)
    {
        if (measure.IsMedian)
        {
            // The median's influence function: only the side on which a value lies matters.
            var (median, error) = measure.In(row);
            double step = (error ?? double.NaN) * Math.Sqrt(row.Replications - row.Failed);
            Func<Replicate, double> value = measure.IsLength ? one => one.Upper - one.Value
                : measure.IsBias ? one => one.Value - one.Truth
                : one => Math.Abs(one.Value - one.Truth);
            return one => median + (step * value(one).CompareTo(median));
        }

        double ideal = Ideal(row);
        return measure == Measure.Bias ? one => one.Value - one.Truth
            : measure == Measure.RelativeBias ? one => (one.Value - one.Truth) / one.Truth
            : measure == Measure.Mae ? one => Math.Abs(one.Value - one.Truth)
            : measure == Measure.Mre ? one => Math.Abs((one.Value - one.Truth) / one.Truth)
            : measure == Measure.Ail ? one => one.Upper - one.Value
            : measure == Measure.Cp ? one => (one.Value <= one.Truth && one.Truth <= one.Upper ? 1 : 0) - ideal
            : one => (one.Value - one.Truth) * (one.Value - one.Truth);
    }

    private double Ideal(SummaryRow row) => measure == Measure.Cp ? findings.LevelOf(row) ?? 1 : 0;
}
