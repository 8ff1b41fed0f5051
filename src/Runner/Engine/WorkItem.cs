using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>What one thread does in one go: read a stored block, or compute a missing one.</summary>
internal readonly record struct WorkItem(Series Series, Stretch Stretch, StoredBlock? Stored)
{
    // In nanoseconds. Threads end within about a block of each other, and each block has a small fixed cost.
    private const double ShortestBlock = 2e6, LongestBlock = 5e7;
    private const int BlocksPerThread = 64;

    // Keeps a block's arrays off the large object heap.
    private const int MostReplications = 8192;

    /// <summary>The cost of a block at which the threads share <paramref name="work"/> evenly.</summary>
    public static double BlockCost(double work, int threads) =>
        threads == 1 ? LongestBlock : Math.Clamp(work / (BlocksPerThread * threads), ShortestBlock, LongestBlock);

    /// <summary>Cuts a missing stretch into blocks of whole vectors.</summary>
    public static IEnumerable<WorkItem> ToCompute(Series series, Stretch missing, double blockCost = LongestBlock)
    {
        var fits = Math.Min(MostReplications, PartSchema.GroupRows / series.Outputs);
        var size = Math.Max(1, (int)Math.Min(fits, blockCost / series.Cost) / Simulator.Granule) * Simulator.Granule;
        for (var first = missing.First; first < missing.End; first += size)
        {
            yield return new WorkItem(series, new Stretch(first, Math.Min(first + size, missing.End)), null);
        }
    }
}
