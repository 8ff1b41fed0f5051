namespace SimFarm.SimRunner.Measures;

/// <summary>
/// A finite measure and its Monte Carlo standard error, which is null where it is undefined or overflows.
/// </summary>
internal readonly record struct MeasureValue(double Value, double? Mcse);
