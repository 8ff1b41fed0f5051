using System.Diagnostics;

namespace SimFarm.SimRunner.Tests.Support;

/// <summary>An empty temporary folder in which the real <c>simfarm</c> executable runs.</summary>
internal sealed class Workspace : IDisposable
{
    /// <summary>The one built with the tests, unless SIMFARM names another, such as the installed tool.</summary>
    public static string Executable { get; } = System.Environment.GetEnvironmentVariable("SIMFARM")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "simfarm.exe" : "simfarm");

    public string Root { get; } = Directory.CreateTempSubdirectory("simfarm-test-").FullName;

    /// <summary>Variables added to the environment of every process started from now on.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    public string PathOf(string relative) => Path.Combine(Root, relative);

    /// <returns>The file's full path.</returns>
    public string Write(string relative, string text)
    {
        var path = PathOf(relative);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }

    public string Read(string relative) => File.ReadAllText(PathOf(relative));

    /// <summary>Runs <c>simfarm</c> to its end, whatever its exit code.</summary>
    public Outcome Run(params string[] arguments) => RunProgram(Executable, arguments);

    /// <summary>Runs <c>simfarm</c> and fails the test, showing its stderr, unless it exits with 0.</summary>
    public Outcome Succeed(params string[] arguments)
    {
        var outcome = Run(arguments);
        Assert.True(
            outcome.ExitCode == 0, $"simfarm {string.Join(' ', arguments)}: exit {outcome.ExitCode}\n{outcome.Error}");
        return outcome;
    }

    public Outcome RunProgram(string program, params string[] arguments)
    {
        using var process = StartProgram(program, arguments);
        return process.Wait();
    }

    /// <summary>
    /// Starts <c>simfarm</c> so that it hears Ctrl-C, even if the tests run in a background job, which ignores it.
    /// </summary>
    public RunningProcess Start(params string[] arguments) => StartInterruptible(Executable, arguments);

    /// <summary>Starts <see cref="OwnProgram"/>, and returns when it stands still in the middle of its work.</summary>
    public RunningProcess StartAndHold(params string[] arguments)
    {
        File.Delete(PathOf(HeldEstimator.HeldFile));
        Write(HeldEstimator.HoldFile, "");
        var process = StartInterruptible(OwnProgram.Executable, arguments);
        process.WaitUntil(() => File.Exists(PathOf(HeldEstimator.HeldFile)));
        File.Delete(PathOf(HeldEstimator.HoldFile));
        return process;
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);

    private RunningProcess StartInterruptible(string program, string[] arguments) => OperatingSystem.IsLinux()
        ? StartProgram("env", ["--default-signal=INT", program, .. arguments])
        : StartProgram(program, arguments);

    private RunningProcess StartProgram(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = Root };
        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        return new RunningProcess(start);
    }
}
