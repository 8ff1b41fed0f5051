namespace SimFarm.SimRunner.Tests.Support;

/// <summary>Started by itself, the test assembly is a user's program with one more method.</summary>
internal static class OwnProgram
{
    public const string Greeting = "The program starts.";

    public static string Executable { get; } = Path.Combine(
        AppContext.BaseDirectory, "SimFarm.SimRunner.Tests" + (OperatingSystem.IsWindows() ? ".exe" : ""));

    private static int Main(string[] args)
    {
        Console.Error.WriteLine(Greeting);
        var stopping = new TaskCompletionSource();
        Console.SetError(new StopWatcher(Console.Error, stopping));
        return SimFarmApp.Run(args, new HeldEstimator(File.Exists(HeldEstimator.HoldFile) ? stopping.Task : null));
    }

    /// <summary>Passes stderr on, and tells when the worker says that it has been asked to stop.</summary>
    private sealed class StopWatcher(TextWriter error, TaskCompletionSource stopping)
        : StringWriter(null as IFormatProvider)
    {
        public override void Write(char value) => Write(value.ToString());

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override void Write(ReadOnlySpan<char> buffer) => Write(buffer.ToString());

        public override void Write(string? value)
        {
            error.Write(value);
            if (value?.StartsWith("Stopping", StringComparison.Ordinal) == true)
            {
                stopping.TrySetResult();
            }
        }
    }
}
