using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SimFarm.SimRunner;

/// <summary>
/// The copies of this program that NativeBuilds.targets compiles ahead of time, one for each width of vectors. They
/// give the same results, and save the second that the runtime spends compiling.
/// </summary>
internal static partial class NativeBuilds
{
    private const string Switch = "SIMFARM_NATIVE";

    /// <summary>Returns only if no build suits this machine.</summary>
    public static void HandOver(string[] arguments)
    {
        var folder = Path.Combine(AppContext.BaseDirectory, "native");

        // `submit` writes its own path into the jobs, and their nodes must each choose for themselves.
        if (Directory.Exists(folder) && Environment.GetEnvironmentVariable(Switch) != "0"
            && arguments is not ["submit", ..] && Choose(folder, WidestVectors(), Glibc()) is { } program)
        {
            Restart.As(program, arguments);
        }
    }

    /// <param name="folder">
    /// Holds glibc-VERSION/VECTORS/simfarm, where VERSION is that of the machine that linked it.
    /// </param>
    /// <param name="vectors">A narrower build would lose more in a long study than it saves at the start.</param>
    /// <param name="glibc">An older one than it was linked against could not load it.</param>
    internal static string? Choose(string folder, string? vectors, Version? glibc)
    {
        foreach (var builds in vectors is null ? [] : Directory.GetDirectories(folder))
        {
            var program = Path.Combine(builds, vectors!, "simfarm");
            if (Version.TryParse(builds.AsSpan(builds.LastIndexOf('-') + 1), out var needed) && glibc >= needed
                && File.Exists(program))
            {
                return program;
            }
        }

        return null;
    }

    // To .NET these mean all of x86-64-v4 and x86-64-v3.
    private static string? WidestVectors() =>
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? "avx512" : Avx2.IsSupported ? "avx2" : null;

    private static Version? Glibc()
    {
        try
        {
            return Version.TryParse(Marshal.PtrToStringUTF8(GlibcVersion()), out var version) ? version : null;
        }
        catch (TypeLoadException)
        {
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "gnu_get_libc_version")]
    private static partial nint GlibcVersion();
}
