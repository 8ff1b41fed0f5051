namespace SimFarm.Estimators.Censoring;

/// <summary>
/// <paramref name="Count"/> units whose lifetimes lie in (Lower, Upper]. Equal ends are an exact time, Lower = −∞ is
/// left-censored and Upper = +∞ is right-censored.
/// </summary>
internal readonly record struct Observation(double Lower, double Upper, int Count = 1)
{
    public bool IsExact => Lower == Upper;

    public SampleShape Kind =>
        IsExact ? SampleShape.Exact
        : double.IsPositiveInfinity(Upper) ? SampleShape.Right
        : double.IsNegativeInfinity(Lower) ? SampleShape.Left
        : SampleShape.Interval;

    public static Observation At(double time, int count = 1) => new(time, time, count);

    public static Observation Before(double time, int count = 1) => new(double.NegativeInfinity, time, count);

    public static Observation After(double time, int count = 1) => new(time, double.PositiveInfinity, count);
}
