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

    /// <summary>Units are seen only if they fail within a window, which is a row of negative weight.</summary>
    Truncated = 64,

    /// <summary>
    /// Each time is the window's start for the next, so all but the last have a row of negative weight.
    /// </summary>
    UpperRecords = 128,

    /// <summary>Each time is the window's end for the next.</summary>
    LowerRecords = 256,

    /// <summary>Each time comes from a set of its own, whose other units are ranges below and above it.</summary>
    RankedSets = 512,

    /// <summary>Failures are counted at inspections, which also find their causes.</summary>
    Inspected = 1024,

    Records = UpperRecords | LowerRecords,

    /// <summary>The exact rows are no order statistics of one sample, and may stand in any order.</summary>
    Unordered = Truncated | Records | RankedSets,
}
