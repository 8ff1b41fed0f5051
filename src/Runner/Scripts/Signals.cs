namespace SimFarm.SimRunner.Scripts;

/// <summary>
/// Slurm, and Ctrl-C on some systems, signal every process of a job. An interpreter may die of that before we hear of
/// it, which must not be stored as a crash.
/// </summary>
internal static class Signals
{
    private const int Interrupted = 130, Terminated = 143;

    private static readonly TimeSpan LongestLag = TimeSpan.FromSeconds(2);

    public static bool Explain(int exitCode) => exitCode is Interrupted or Terminated;

    /// <exception cref="OperationCanceledException">We were told to stop, too.</exception>
    public static void AwaitOurs(CancellationToken cancel)
    {
        cancel.WaitHandle.WaitOne(LongestLag);
        cancel.ThrowIfCancellationRequested();
    }
}
