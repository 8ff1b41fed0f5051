namespace SimFarm.SimRunner.Measures;

/// <summary>
/// A reference's MSE over another estimator's, on the replications where both gave a value. Its standard error is the
/// delta method's for a ratio of paired means.
/// </summary>
internal sealed class RelativeEfficiency
{
    public const string Name = "relative_efficiency";

    // The reference enters by its difference from the other, so that two close estimators keep their digits.
    private Moments own;
    private Moments excess;
    private double products;
    private long count;

    /// <summary>Takes the two errors of one replication. NaN stands for a failure.</summary>
    public void Add(double error, double errorOfReference)
    {
        if (double.IsNaN(error) || double.IsNaN(errorOfReference))
        {
            return;
        }

        var weight = 1.0 / ++count;
        var (square, more) = (error * error, (errorOfReference - error) * (errorOfReference + error));
        var step = square - own.Mean;
        own.Add(square, weight);
        excess.Add(more, weight);
        products += step * (more - excess.Mean);
    }

    /// <summary>The row with this measure, in place of any that it had.</summary>
    public SummaryRow AddedTo(SummaryRow row)
    {
        var gain = excess.Mean / own.Mean;
        var (ofExcess, ofOwn) = (excess.StandardDeviation(count), gain * own.StandardDeviation(count));
        var variance = (ofExcess * ofExcess) - (2 * gain * products / (count - 1)) + (ofOwn * ofOwn);
        var error = Math.Sqrt(Math.Max(0, variance) / count) / own.Mean;
        return row with { Measures = MeasureValues.With(row.Measures, Name, (1 + gain, error)) };
    }
}
