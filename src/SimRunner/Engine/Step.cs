using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>What one thread does in one go: read a stored block, or compute a missing one.</summary>
internal readonly record struct Step(Series Series, Stretch Stretch, StoredBlock? Stored)
{
    // In nanoseconds. Threads end within about this time of each other, and a step's fixed costs are well under 1% of it.
    private const double BlockTime = 5e7;

    // Keeps a block's arrays off the large object heap.
    private const int MostReplications = 8192;

    /// <summary>Cuts a missing stretch into blocks of whole vectors.</summary>
    public static IEnumerable<Step> ToCompute(Series series, Stretch missing)
    {
        var fits = Math.Min(MostReplications, PartSchema.GroupRows / series.Estimator.Outputs.Count);
        var size = Math.Max(1, (int)Math.Min(fits, BlockTime / series.Cost) / Simulator.Granule) * Simulator.Granule;
        for (var first = missing.First; first < missing.End; first += size)
        {
            yield return new Step(series, new Stretch(first, Math.Min(first + size, missing.End)), null);
        }
    }
}
