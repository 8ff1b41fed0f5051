using System.Collections.Concurrent;

namespace SimFarm.Estimators;

/// <summary>Keeps values for all threads, and starts afresh when full, so that nothing piles up.</summary>
internal sealed class BoundedCache<TKey, TValue>(int capacity)
    where TKey : notnull
{
    private readonly ConcurrentDictionary<TKey, TValue> values = [];

    // The dictionary's own count takes every one of its locks.
    private long additions;

    /// <param name="make">May be called on several threads at once, of whose values one is kept.</param>
    public TValue Get(TKey key, Func<TValue> make)
    {
        if (values.TryGetValue(key, out TValue? known))
        {
            return known;
        }

        if ((Interlocked.Increment(ref additions) - 1) % capacity == 0)
        {
            values.Clear();
        }

        return values.GetOrAdd(key, make());
    }
}
