namespace SimFarm.Estimators.Samples;

/// <summary>The kinds of row that a sample may hold, and so the terms that its likelihood needs.</summary>
[Flags]
internal enum SampleShape
{
    None = 0,
    Exact = 1,
    Left = 2,
    Right = 4,
    Interval = 8,

    /// <summary>Exact rows may weigh more than 1. Only given data and discrete laws have ties.</summary>
    Counted = 16,

    /// <summary>In a model with causes, some failures have no known cause.</summary>
    Masked = 32,
}
