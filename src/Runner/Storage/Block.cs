using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// The replications from <paramref name="First"/> up to but not including <paramref name="End"/>, counted from 0.
/// </summary>
internal readonly record struct Stretch(long First, long End)
{
    public long Count => End - First;
}

/// <summary>
/// What one estimator gave on consecutive replications of one experiment: a column for each of its outputs.
/// </summary>
internal sealed record Block(long Series, long First, IReadOnlyList<OutputColumn> Columns)
{
    public int Count => Columns[0].Value.Length;

    /// <summary>In the Parquet file.</summary>
    public int Rows => Count * Columns.Count;
}

/// <summary>A block as a part file's index lists it: the block at <paramref name="Position"/> in a row group.</summary>
internal sealed record StoredBlock(long Series, Stretch Stretch, int Outputs, Part Part, int Group, int Position);

/// <summary>
/// Replications of one series that lie within one stored block, or that are missing if there is none.
/// </summary>
internal readonly record struct Piece(Stretch Stretch, StoredBlock? Stored);

/// <summary>Consecutive estimates of one summary row.</summary>
/// <param name="First">Counted from 0.</param>
/// <param name="Value">The estimate or the lower limit; NaN where the replication failed.</param>
/// <param name="Upper">Empty for a point estimator.</param>
/// <param name="Realised">Empty unless the target is a prediction.</param>
internal readonly record struct ReplicationBatch(
    long First,
    ReadOnlyMemory<double> Value,
    ReadOnlyMemory<double> Upper,
    ReadOnlyMemory<double> Realised,
    ReadOnlyMemory<Status> Status);
