using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;
using SimFarm.SimRunner.Commands;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// Runs long work as a hosted service. A first Ctrl-C or SIGTERM asks it to put its work away; a second ends it at once.
/// </summary>
internal static class WorkerHost
{
    /// <exception cref="InterruptedException">A signal stopped the work.</exception>
    public static void Run(Action<CancellationToken> work)
    {
        using var worker = new Worker(work);
        using var signals = new SignalLifetime();
        using var host = Build(worker, signals);
        host.Start();
        Task.WaitAny(worker.ExecuteTask!, signals.Received);
        host.StopAsync().GetAwaiter().GetResult();
        if (signals.Received.IsCompleted && (worker.Error is OperationCanceledException || worker.ExecuteTask!.IsCanceled))
        {
            throw new InterruptedException(
                "Interrupted. The finished work is kept, and the same command (without --fresh) carries on from here.",
                signals.Received.Result);
        }

        if (worker.Error is { } error)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(error);
        }
    }

    private static IHost Build(IHostedService worker, IHostLifetime lifetime)
    {
        var builder = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSerilog(RunLog.Open(), dispose: true).AddSingleton(lifetime).AddSingleton(worker);
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = Timeout.InfiniteTimeSpan);
        return builder.Build();
    }

    private sealed class Worker(Action<CancellationToken> work) : BackgroundService
    {
        /// <summary>Kept from the host, which would log it with its stack trace.</summary>
        public Exception? Error { get; private set; }

        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            try
            {
                await Task.Factory.StartNew(
                    () => work(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }
            catch (Exception error)
            {
                Error = error;
            }
        }
    }

    /// <summary>Stands in for the console lifetime, which does not tell which signal came.</summary>
    private sealed class SignalLifetime : IHostLifetime, IDisposable
    {
        private readonly TaskCompletionSource<int> received = new();
        private readonly Stopwatch sinceFirst = new();
        private PosixSignalRegistration[] registrations = [];

        /// <summary>Gives the exit code that the signal calls for.</summary>
        public Task<int> Received => received.Task;

        public Task WaitForStartAsync(CancellationToken cancellationToken)
        {
            registrations = [On(PosixSignal.SIGINT, ExitCode.Interrupted), On(PosixSignal.SIGTERM, ExitCode.Terminated)];
            return Task.CompletedTask;
        }

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

        // Slurm and `timeout` signal both a process and its group, which is one request and not two.
        private PosixSignalRegistration On(PosixSignal signal, int exitCode) => PosixSignalRegistration.Create(signal, context =>
        {
            sinceFirst.Start();
            received.TrySetResult(exitCode);
            context.Cancel = sinceFirst.Elapsed.TotalSeconds < 1;
        });
    }
}
