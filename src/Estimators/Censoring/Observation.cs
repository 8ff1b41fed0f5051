using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// <paramref name="Count"/> units whose lifetimes lie in (Lower, Upper]. Equal ends are an exact time, Lower = −∞ is
/// left-censored and Upper = +∞ is right-censored.
/// </summary>
/// <param name="Lower">The start of the range.</param>
/// <param name="Upper">The end of the range.</param>
/// <param name="Count">How many units it holds.</param>
public readonly record struct Observation(double Lower, double Upper, int Count = 1)
{
    /// <summary>Whether the time of failure was seen.</summary>
    public bool IsExact => Lower == Upper;

    internal SampleShape Kind =>
        IsExact ? SampleShape.Exact
        : double.IsPositiveInfinity(Upper) ? SampleShape.Right
        : double.IsNegativeInfinity(Lower) ? SampleShape.Left
        : SampleShape.Interval;

    internal static Observation At(double time, int count = 1) => new(time, time, count);

    internal static Observation Before(double time, int count = 1) => new(double.NegativeInfinity, time, count);

    internal static Observation After(double time, int count = 1) => new(time, double.PositiveInfinity, count);
}
