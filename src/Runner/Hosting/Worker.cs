using Microsoft.Extensions.Hosting;
using Serilog;

namespace SimFarm.SimRunner.Hosting;

/// <summary>What the host gives its worker.</summary>
internal sealed record WorkerContext(IHostApplicationLifetime Lifetime, WorkerSettings Settings, ILogger Log);

/// <summary>A hosted service that computes on a thread of its own, and stops its host when it ends.</summary>
internal abstract class Worker(WorkerContext context) : BackgroundService
{
    protected WorkerSettings Settings => context.Settings;

    protected ILogger Log => context.Log;

    /// <param name="cancel">Asks it to store what is finished and to throw.</param>
    protected abstract void Work(CancellationToken cancel);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            using var notice = stoppingToken.Register(() => Log.Information("Stopping."));
            await Task.Factory.StartNew(
                () => Work(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            context.Lifetime.StopApplication();
        }
    }
}
