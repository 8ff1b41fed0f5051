using System.Runtime.InteropServices;

namespace SimFarm.Estimators.Samples;

/// <summary>
/// Room for several batches at once, so that a search has other samples to turn to when one has ended.
/// </summary>
internal sealed class DataPool(int laws)
{
    // Enough that the last, slow climbs of a wave are a small share of it.
    private const int MostBatches = 16;

    // Of all the batches together, which keeps them within a few MB.
    private const int MostRows = 4096;

    private readonly List<Data> batches = [];

    /// <summary>
    /// As many as wanted, if there is room, and at least one. They are the same objects at every call.
    /// </summary>
    public ReadOnlySpan<Data> Take(int wanted, int rows)
    {
        int count = Math.Clamp(Math.Min(wanted, MostRows / Math.Max(rows, 1)), 1, MostBatches);
        while (batches.Count < count)
        {
            batches.Add(new(laws));
        }

        return CollectionsMarshal.AsSpan(batches)[..count];
    }
}
