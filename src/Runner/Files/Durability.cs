using System.Runtime.InteropServices;

namespace SimFarm.SimRunner.Files;

/// <summary>
/// Asks the system whether what was written has reached the disk. A file server may report a full disk or quota only
/// at fsync or close, and .NET passes on the errors of neither.
/// </summary>
internal static unsafe class Durability
{
    private const int StandardOutput = 1;
    private const int Interrupted = 4;

    // From pipes, terminals and file systems without fsync: EINVAL, EROFS, ENOSYS and ENOTSUP. On macOS, EINVAL,
    // EROFS, ENOTSUP and EOPNOTSUPP.
    private static readonly int[] NothingToSync = OperatingSystem.IsLinux() ? [22, 30, 38, 95] : [22, 30, 45, 102];

    public static void SyncAndClose(FileStream stream, string name)
    {
        stream.Flush(flushToDisk: OperatingSystem.IsWindows());
        if (!OperatingSystem.IsWindows())
        {
            var handle = stream.SafeFileHandle;
            var descriptor = (int)handle.DangerousGetHandle();
            handle.SetHandleAsInvalid();
            SyncAndClose(descriptor, name);
        }

        stream.Dispose();
    }

    /// <summary>For results that the shell sends to a file. The output stays open.</summary>
    public static void SyncStandardOutput()
    {
        if (!OperatingSystem.IsWindows() && Call("dup", StandardOutput, out _) is >= 0 and var copy)
        {
            SyncAndClose(copy, "The output");
        }
    }

    private static void SyncAndClose(int descriptor, string name)
    {
        int syncError;
        do
        {
            Call("fsync", descriptor, out syncError);
        }
        while (syncError == Interrupted);

        // An interrupted close has closed the file all the same.
        Call("close", descriptor, out var closeError);
        var error = syncError != 0 && !NothingToSync.Contains(syncError) ? syncError : closeError;
        if (error is not (0 or Interrupted))
        {
            throw new IOException($"{name} could not be written: {Marshal.GetPInvokeErrorMessage(error)}.");
        }
    }

    // Found as a C program would find it, since the clients of some cluster file systems are preloaded libraries.
    private static int Call(string function, int descriptor, out int error)
    {
        var address = NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), function);
        Marshal.SetLastSystemError(0);
        var result = ((delegate* unmanaged<int, int>)address)(descriptor);
        error = result < 0 ? Marshal.GetLastSystemError() : 0;
        return result;
    }
}
