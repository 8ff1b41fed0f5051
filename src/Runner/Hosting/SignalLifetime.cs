using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Hosting;

namespace SimFarm.SimRunner.Hosting;

/// <summary>
/// A first Ctrl-C or SIGTERM stops the host, and a second ends the process at once. It replaces the console lifetime,
/// which does not tell which signal came.
/// </summary>
internal sealed class SignalLifetime(IHostApplicationLifetime application) : IHostLifetime, IDisposable
{
    // Slurm and `timeout` signal both a process and its group. Signals this close are one request, not two.
    private static readonly TimeSpan SameRequest = TimeSpan.FromSeconds(1);

    private readonly Stopwatch sinceFirst = new();
    private PosixSignalRegistration[] registrations = [];

    /// <summary>The first signal, if one came.</summary>
    public PosixSignal? Received { get; private set; }

    public Task WaitForStartAsync(CancellationToken cancellationToken)
    {
        registrations = Array.ConvertAll(
            [PosixSignal.SIGINT, PosixSignal.SIGTERM], signal => PosixSignalRegistration.Create(signal, Stop));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Stop(PosixSignalContext context)
    {
        lock (sinceFirst)
        {
            sinceFirst.Start();
            Received ??= context.Signal;
            context.Cancel = sinceFirst.Elapsed < SameRequest;
        }

        application.StopApplication();
    }
}
