using System.Diagnostics;

namespace SimFarm.SimRunner.Storage;

/// <summary>The operating system's lock on an open file, which ends with its process however that ends.</summary>
internal static class FileLock
{
    // Long enough for a hundred shards that start together to take their turns on a slow shared disk.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    // EWOULDBLOCK on Linux and macOS, and ERROR_SHARING_VIOLATION.
    private static readonly int[] HeldElsewhere = [11, 35, unchecked((int)0x80070020)];

    /// <summary>Null if another process holds it. Shared locks exclude only an exclusive one.</summary>
    public static IDisposable? TryTake(string path, bool shared = false)
    {
        try
        {
            // NFS grants an exclusive lock only on a file open for writing, and a shared one only on a file open for reading.
            return shared
                ? File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read)
                : File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (HeldElsewhere.Contains(error.HResult))
        {
            return null;
        }
    }

    /// <summary>For a lock that is only ever held for a moment.</summary>
    public static IDisposable Take(string path)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Patience; Thread.Sleep(20))
        {
            if (TryTake(path) is { } held)
            {
                return held;
            }
        }

        throw new FailureException($"Another process has held {path} for {Patience.TotalMinutes} minutes.");
    }
}
