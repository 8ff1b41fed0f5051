using System.Runtime.InteropServices;

namespace SimFarm.SimRunner.Hosting;

/// <summary>A signal stopped the command, which has stored its work.</summary>
internal sealed class InterruptedException(PosixSignal signal) : Exception(
    "Interrupted. The finished work is kept, and the same command (without --fresh) carries on from here.")
{
    /// <summary>128 and the signal's number, as shells report it.</summary>
    public int ExitCode => signal == PosixSignal.SIGINT ? 130 : 143;
}
