using SimFarm.Estimators.Censoring;

namespace SimFarm.Scenarios.Data;

/// <summary>
/// What one row of a data file, or one item of `times`, says: <paramref name="Count"/> lifetimes between two ends.
/// </summary>
internal readonly record struct DataRow(double Lower, double Upper, Place Place, int Count = 1)
{
    public bool IsExact => Lower == Upper;

    public Observation Observation => new(Lower, Upper, Count);

    public DataRow AsSurvivor() => this with { Upper = double.PositiveInfinity };
}

/// <summary>The data as they were written, before n, r and the like are applied. Ranks and removals go row by row.</summary>
internal sealed record DataRows(
    IReadOnlyList<DataRow> Rows, IReadOnlyList<int>? Ranks = null, IReadOnlyList<int>? Removals = null);
