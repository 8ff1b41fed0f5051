using System.Diagnostics;
using System.Text;

namespace SimFarm.SimRunner.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Error);

/// <summary>A child process with captured output, which does not outlive its test.</summary>
internal sealed class RunningProcess : IDisposable
{
    // Only a guard against hanging, so it is far above what a loaded machine needs.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private readonly Process process;
    private readonly Task<string> output;
    private readonly Task<string> error;

    public RunningProcess(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
        process = Process.Start(start)!;
        output = Drain(process.StandardOutput);
        error = Drain(process.StandardError);
    }

    public Outcome Wait()
    {
        Assert.True(process.WaitForExit(Patience), $"{process.StartInfo.FileName} did not end.");
        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Waits for something that the process is to bring about, and fails the test if it ends first.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.True(clock.Elapsed < Patience, "The process never got there.");
            if (process.WaitForExit(20) && !condition())
            {
                Assert.Fail($"The process ended too early: {Wait()}");
            }
        }
    }

    /// <summary>Sends a POSIX signal such as INT, TERM or KILL, and waits for the end.</summary>
    public Outcome Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
        return Wait();
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    // On a thread of its own, since blocked tests can starve the pool.
    private static Task<string> Drain(StreamReader reader) =>
        Task.Factory.StartNew(reader.ReadToEnd, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
