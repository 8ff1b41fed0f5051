using System.Diagnostics;

namespace SimFarm.SimRunner.Files;

/// <summary>
/// A lock made of files alone, for file systems without locks of their own. A process makes a file that names it, and
/// then looks for the files of rivals. So two may both give up, but never both go on.
/// </summary>
internal sealed class Lease : IDisposable
{
    private const string Shared = "shared", Exclusive = "exclusive";

    // The lease of a process that died on another machine ends when six renewals in a row are missing.
    private static readonly TimeSpan Renewal = TimeSpan.FromSeconds(10), Expiry = 6 * Renewal;

    private static readonly string Machine = string.Concat(Environment.MachineName.Where(char.IsAsciiLetterOrDigit));

    private readonly string path;
    private readonly Timer timer;

    private Lease(string path)
    {
        this.path = path;
        File.WriteAllBytes(path, []);
        timer = new Timer(_ => Renew(), null, Renewal, Renewal);
    }

    /// <summary>Null if another holds it. Shared leases exclude only an exclusive one.</summary>
    public static Lease? TryTake(string lockPath, bool shared)
    {
        var lease = new Lease(
            $"{lockPath}+{(shared ? Shared : Exclusive)}+{Machine}+{Environment.ProcessId}+{Guid.NewGuid():N}");
        var own = new FileInfo(lease.path);

        // Both times are the file system's, so the machines' clocks need not agree.
        var now = own.LastWriteTimeUtc;
        foreach (var rival in own.Directory!.GetFiles($"{Path.GetFileName(lockPath)}+*"))
        {
            if (rival.Name == own.Name || rival.Name.Split('+') is not [_, var kind, var machine, var process, _])
            {
                continue;
            }

            if (now - rival.LastWriteTimeUtc > Expiry || (machine == Machine && HasEnded(process)))
            {
                rival.Delete();
            }
            else if (!shared || kind == Exclusive)
            {
                lease.Dispose();
                return null;
            }
        }

        return lease;
    }

    public void Dispose()
    {
        timer.Dispose();
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    private static bool HasEnded(string process)
    {
        try
        {
            Process.GetProcessById(int.TryParse(process, out var id) ? id : -1).Dispose();
            return false;
        }
        catch (ArgumentException)
        {
            return true;
        }
    }

    private void Renew()
    {
        try
        {
            using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            RandomAccess.Write(file, "\n"u8, 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The lease has just ended, or the disk is in trouble, which the work itself will report.
        }
    }
}
