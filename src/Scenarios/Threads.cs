using System.Runtime.ExceptionServices;

namespace SimFarm.Scenarios;

internal static class Threads
{
    // Enough to be worth waking the threads for, and few enough to hold.
    private const int ItemsAtOnce = 256;

    /// <summary>Like Select on one thread: the results come in order, and so does the first exception.</summary>
    public static IEnumerable<TResult> SelectOn<T, TResult>(
        this IEnumerable<T> items, int threads, Func<T, TResult> convert) =>
        threads == 1
            ? items.Select(convert)
            : items.Chunk(ItemsAtOnce).SelectMany(chunk => ConvertAll(chunk, threads, convert));

    public static void DoAll(int threads, params Action[] jobs) => _ = jobs.SelectOn(threads, job =>
    {
        job();
        return job;
    }).ToList();

    private static IEnumerable<TResult> ConvertAll<T, TResult>(T[] items, int threads, Func<T, TResult> convert)
    {
        var results = new (TResult Value, ExceptionDispatchInfo? Error)[items.Length];
        Parallel.For(0, items.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, (index, loop) =>
        {
            try
            {
                results[index].Value = convert(items[index]);
            }
            catch (Exception error)
            {
                results[index].Error = ExceptionDispatchInfo.Capture(error);
                loop.Break();
            }
        });
        foreach ((TResult value, ExceptionDispatchInfo? error) in results)
        {
            error?.Throw();
            yield return value;
        }
    }
}
