using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace SimFarm.SimRunner.Scripts;

/// <summary>Windows ends all processes of a job when its handle closes, as it does when we die.</summary>
[SupportedOSPlatform("windows")]
internal static partial class WindowsJob
{
    // JOBOBJECT_EXTENDED_LIMIT_INFORMATION: its class, and the place of its flags after two 64-bit times.
    private const int ExtendedLimits = 9, FlagsOffset = 16, KillOnClose = 0x2000;

    public static SafeFileHandle Holding(Process process)
    {
        var limits = new byte[Environment.Is64BitProcess ? 144 : 112];
        BitConverter.GetBytes(KillOnClose).CopyTo(limits, FlagsOffset);
        SafeFileHandle job = CreateJobObjectW(0, 0);
        if (SetInformationJobObject(job, ExtendedLimits, limits, limits.Length)
            && AssignProcessToJobObject(job, process.SafeHandle))
        {
            return job;
        }

        var error = new Win32Exception();
        job.Dispose();
        process.Kill(entireProcessTree: true);
        throw error;
    }

    [LibraryImport("kernel32", SetLastError = true)]
    private static partial SafeFileHandle CreateJobObjectW(nint attributes, nint name);

    [LibraryImport("kernel32", SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool SetInformationJobObject(SafeFileHandle job, int kind, byte[] limits, int length);

    [LibraryImport("kernel32", SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool AssignProcessToJobObject(SafeFileHandle job, SafeProcessHandle process);
}
