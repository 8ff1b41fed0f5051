using System.Runtime.InteropServices;

namespace SimFarm.SimRunner;

/// <summary>
/// Replaces the running program on Linux, in the same process, so that the process id, signals and open streams are
/// kept. Each method returns only if that is not possible.
/// </summary>
internal static partial class Restart
{
    /// <summary>The same command again, with one more environment variable.</summary>
    public static void With(string variable, string value) => Try(() =>
    {
        // The kernel's copy has the host's own arguments too (dotnet simfarm.dll), each ending in a zero byte.
        if (Environment.ProcessPath is { } program
            && File.ReadAllText("/proc/self/cmdline").Split('\0') is [.. var words, ""]
            && SetVariable(variable, value, overwrite: 1) == 0)
        {
            Execute(program, words);
        }
    });

    public static void As(string program, string[] arguments) => Try(() => Execute(program, [program, .. arguments]));

    private static void Try(Action restart)
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                restart();
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or TypeLoadException)
        {
            // Carrying on is only slower.
        }
    }

    private static void Execute(string program, string[] commandLine)
    {
        RemoveDiagnosticEndpoints();
        _ = ReplaceProcess(program, [.. commandLine, null]);
    }

    /// <summary>A runtime removes these when it ends, which this one will not do.</summary>
    private static void RemoveDiagnosticEndpoints()
    {
        // The runtime names them by the process id and its start time, the 22nd field, counted past the program's name.
        var status = File.ReadAllText("/proc/self/stat");
        var process = $"{Environment.ProcessId}-{status[(status.LastIndexOf(')') + 2)..].Split(' ')[19]}";
        string[] names =
            [$"dotnet-diagnostic-{process}-socket", $"clr-debug-pipe-{process}-in", $"clr-debug-pipe-{process}-out"];
        foreach (var name in names)
        {
            _ = Unlink(Path.Combine(Path.GetTempPath(), name));
        }
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "unlink", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Unlink(string path);

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int ReplaceProcess(string path, string?[] commandLine);
}
