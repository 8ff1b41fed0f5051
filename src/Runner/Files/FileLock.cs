using System.Diagnostics;
using Microsoft.Win32.SafeHandles;

namespace SimFarm.SimRunner.Files;

/// <summary>
/// The operating system's lock on an open file, which ends with its process however that ends. Where the file system
/// has no such locks, a <see cref="Lease"/> takes its place.
/// </summary>
internal static class FileLock
{
    // Random pauses keep rivals for a lease from meeting again.
    private const int ShortestPauseMilliseconds = 10, LongestPauseMilliseconds = 100;

    // Long enough for a hundred shards that start together to take their turns on a slow shared disk.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    // EWOULDBLOCK on Linux and macOS, and ERROR_SHARING_VIOLATION.
    private static readonly int[] HeldElsewhere = [11, 35, unchecked((int)0x80070020)];

    /// <summary>Null if another process holds it. Shared locks exclude only an exclusive one.</summary>
    public static IDisposable? TryTake(string path, bool shared = false)
    {
        SharedAccess.CreateFile(path);
        var held = TryOpen(path, shared);

        // .NET does not tell when a lock is refused as unknown. A second one that succeeds shows it.
        using var second = held is null ? null : TryOpen(path, shared: false);
        if (second is null)
        {
            return held;
        }

        held!.Dispose();
        return Lease.TryTake(path, shared);
    }

    /// <summary>
    /// For a lock that is only ever held for a moment. It always takes a lease too, since some file systems have locks
    /// that hold within each machine only.
    /// </summary>
    public static IDisposable Take(string path)
    {
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < Patience)
        {
            if (TryTakeWithLease(path) is { } held)
            {
                return held;
            }

            Thread.Sleep(Random.Shared.Next(ShortestPauseMilliseconds, LongestPauseMilliseconds));
        }

        throw new FailureException($"Another process has held {path} for {Patience.TotalMinutes} minutes.");
    }

    private static IDisposable? TryTakeWithLease(string path)
    {
        var held = TryTake(path);
        if (held is null or Lease)
        {
            return held;
        }

        Lease? lease = null;
        try
        {
            lease = Lease.TryTake(path, shared: false);
            return lease is null ? null : new LockWithLease(held, lease);
        }
        finally
        {
            if (lease is null)
            {
                held.Dispose();
            }
        }
    }

    private static SafeFileHandle? TryOpen(string path, bool shared)
    {
        try
        {
            return shared ? File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read) : OpenAlone(path);
        }
        catch (IOException error) when (HeldElsewhere.Contains(error.HResult))
        {
            return null;
        }
    }

    private static SafeFileHandle OpenAlone(string path)
    {
        try
        {
            // NFS grants an exclusive lock only on a file open for writing.
            return File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        }
        catch (UnauthorizedAccessException)
        {
            // The file is another user's.
            return File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.None);
        }
    }

    private sealed class LockWithLease(IDisposable held, Lease lease) : IDisposable
    {
        public void Dispose()
        {
            lease.Dispose();
            held.Dispose();
        }
    }
}
