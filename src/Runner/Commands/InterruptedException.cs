namespace SimFarm.SimRunner.Commands;

/// <summary>A signal stopped the command, which has put its work away.</summary>
internal sealed class InterruptedException(string message, int exitCode) : Exception(message)
{
    public int ExitCode { get; } = exitCode;
}
