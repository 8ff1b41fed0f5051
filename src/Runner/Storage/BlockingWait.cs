namespace SimFarm.SimRunner.Storage;

/// <summary>
/// Parquet.Net has only asynchronous calls, and our callers are compute threads with nothing else to do.
/// </summary>
internal static class BlockingWait
{
    public static void Await(this Task task) => task.GetAwaiter().GetResult();

    public static T Await<T>(this Task<T> task) => task.GetAwaiter().GetResult();

    public static void Await(this ValueTask task) => task.AsTask().Await();
}
