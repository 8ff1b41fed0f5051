using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SimFarm.SimRunner.Scripts;

/// <summary>
/// An interpreter that never outlives this program, even if this one is killed, and nor do its children.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    // The shell waits for the end of its input, which comes when we close it or die. With setsid, the interpreter
    // leads a group of its own, and all of that is killed. Without it, as on macOS, ps finds its descendants.
    private const string Guard = """
        scratch=$1; shift
        "$@" </dev/null 2>&1 &
        exec >/dev/null 2>&1
        trap '' INT TERM HUP USR1
        read -r _
        family() { echo "$1"; for one in $(pgrep -P "$1"); do family "$one"; done; }
        kill -KILL -$! || kill -KILL $(family $!)
        wait $!; status=$?
        rm -rf "$scratch"
        exit $status
        """;

    // Only a child that has left the interpreter's group can keep the output open for longer.
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(2);

    private readonly Process process;
    private readonly SafeFileHandle? job;
    private readonly Thread[] readers;
    private readonly string scratch;

    /// <param name="scratch">Its folder for temporary files, which goes when it does.</param>
    /// <param name="print">Is given whatever it prints, on another thread.</param>
    /// <exception cref="Win32Exception">It cannot be started.</exception>
    public ChildProcess(string[] command, string scratch, Dictionary<string, string> variables, Action<string> print)
    {
        this.scratch = scratch;
        if (!OperatingSystem.IsWindows())
        {
            string[] apart = Language.Locate("setsid") is { } setsid ? [setsid] : [];
            command =
                [.. apart, "/bin/sh", "-c", Guard.ReplaceLineEndings("\n"), "simfarm", scratch, .. apart, .. command];
        }

        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            CreateNoWindow = true,
        };
        foreach ((string name, string value) in variables.Append(new("TMPDIR", scratch)))
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        if (OperatingSystem.IsWindows())
        {
            job = WindowsJob.Holding(process);
            process.StandardInput.Close();
        }

        readers = [Forward(process.StandardOutput, print), Forward(process.StandardError, print)];
    }

    /// <summary>Whether its output has closed, as it does when it ends.</summary>
    public bool IsSilent => !Array.Exists(readers, reader => reader.IsAlive);

    /// <summary>Gives it a moment to end by itself.</summary>
    public void AwaitEnd() => _ = Array.TrueForAll(readers, reader => reader.Join(LastWords));

    /// <returns>Its exit code.</returns>
    public int Kill()
    {
        process.StandardInput.Close();
        job?.Dispose();
        process.WaitForExit();
        AwaitEnd();
        return process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
        try
        {
            Directory.Delete(scratch, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The shell has removed it, or Windows still holds one of its files.
        }
    }

    private static Thread Forward(StreamReader output, Action<string> print)
    {
        var thread = new Thread(() =>
        {
            var buffer = new char[4096];
            using (output)
            {
                for (int count; (count = output.Read(buffer)) > 0;)
                {
                    print(new string(buffer, 0, count));
                }
            }
        })
        {
            IsBackground = true,
        };
        thread.Start();
        return thread;
    }
}
