namespace SimFarm.SimRunner.Measures;

/// <summary>
/// A running mean and spread by Welford's (1962) update, which keeps its digits when the spread is tiny beside the
/// mean. The owner keeps the count, so that several moments share one division.
/// </summary>
internal struct Moments
{
    private double squares;

    public double Mean { get; private set; }

    /// <param name="value">The newest value.</param>
    /// <param name="weight">One over the number of values, this one included.</param>
    public void Add(double value, double weight)
    {
        var step = value - Mean;
        Mean += step * weight;
        squares += step * (value - Mean);
    }

    public readonly double StandardDeviation(long count) => Math.Sqrt(squares / (count - 1));

    public readonly double StandardError(long count) => StandardDeviation(count) / Math.Sqrt(count);
}
