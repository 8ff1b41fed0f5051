using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace SimFarm.Estimators.Numerics;

/// <summary>
/// .NET keeps <see cref="Vector{T}"/> at 256 bits on AVX-512 processors unless an environment variable says otherwise
/// when the runtime starts. This is the one place that deals with it.
/// </summary>
internal static unsafe partial class VectorWidth
{
    private const string Variable = "DOTNET_MaxVectorTBitWidth";

    public static int Bits => Vector<byte>.Count * 8;

    /// <summary>
    /// Call first in Main. On Linux with fast 512-bit vectors it starts the program again in the same process, so the
    /// process id, signals and open streams are kept. If that fails the program carries on, with the same results.
    /// </summary>
    public static void Widen()
    {
        if (Vector512.IsHardwareAccelerated && Bits < 512)
        {
            RestartWith(Variable, "512");
        }
    }

    /// <summary>Returns only if the variable is already set or the restart is not possible.</summary>
    internal static void RestartWith(string variable, string value)
    {
        if (!OperatingSystem.IsLinux() || Environment.GetEnvironmentVariable(variable) is not null
            || Environment.ProcessPath is not { } program)
        {
            return;
        }

        try
        {
            // The kernel's copy has the host's own arguments too (dotnet simfarm.dll), each ending in a zero byte.
            var commandLine = File.ReadAllBytes("/proc/self/cmdline");
            if (commandLine is [.., 0] && SetVariable(variable, value, overwrite: 1) == 0)
            {
                RemoveDiagnosticEndpoints();
                Execute(program, commandLine);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or TypeLoadException)
        {
            // Narrow vectors are only slower.
        }
    }

    private static void Execute(string program, byte[] commandLine)
    {
        var arguments = new nint[commandLine.AsSpan().Count((byte)0) + 1];
        fixed (byte* text = commandLine, path = Encoding.UTF8.GetBytes(program + '\0'))
        fixed (nint* pointers = arguments)
        {
            for (int i = 0, start = 0; start < commandLine.Length; i++)
            {
                arguments[i] = (nint)(text + start);
                start = Array.IndexOf(commandLine, (byte)0, start) + 1;
            }

            _ = ReplaceProcess(path, pointers);
        }
    }

    /// <summary>The next runtime wants the same names for its own, and would otherwise leave these behind for good.</summary>
    private static void RemoveDiagnosticEndpoints()
    {
        // The runtime names them by the process id and its start time, the 22nd field, counted past the program's name.
        var status = File.ReadAllText("/proc/self/stat");
        var process = $"{Environment.ProcessId}-{status[(status.LastIndexOf(')') + 2)..].Split(' ')[19]}";
        string[] names = [$"dotnet-diagnostic-{process}-socket", $"clr-debug-pipe-{process}-in", $"clr-debug-pipe-{process}-out"];
        foreach (var path in names.Select(name => Path.Combine(Path.GetTempPath(), name)).Where(File.Exists))
        {
            File.Delete(path);
        }
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "execv")]
    private static partial int ReplaceProcess(byte* path, nint* arguments);
}
