using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Sinks.SystemConsole.Themes;

namespace SimFarm.SimRunner.Hosting;

/// <summary>
/// The .NET host of one <see cref="Worker"/>. It reads the settings, makes the log, starts the worker, and stops it
/// on a signal.
/// </summary>
internal sealed class WorkerHost
{
    // Empty, so that no appsettings.json in the user's folder has a say, and none is searched for at the start.
    private readonly HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
        new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });

    /// <param name="threads">From the command line, which comes before the environment.</param>
    public WorkerHost(int? threads = null)
    {
        builder.Configuration.AddEnvironmentVariables().AddInMemoryCollection(
            [new(WorkerSettings.ThreadsKey, threads?.ToString(CultureInfo.InvariantCulture))]);
        Settings = WorkerSettings.From(builder.Configuration);
        builder.Services
            .AddSingleton(Settings)
            .AddSingleton<ILogger>(_ => CreateLog(Settings.LogLevel))
            .AddSingleton<WorkerContext>()
            .AddSingleton<IHostLifetime, SignalLifetime>()
            .Configure<HostOptions>(options => options.ShutdownTimeout = Timeout.InfiniteTimeSpan);
    }

    public WorkerSettings Settings { get; }

    /// <summary>For work that needs nothing from the host but to be told when to stop.</summary>
    public static void Run(Action<CancellationToken> work) =>
        new WorkerHost().Run(context => new ActionWorker(context, work));

    /// <summary>Returns when the worker has ended, and throws what it threw.</summary>
    /// <exception cref="InterruptedException">A signal stopped the work.</exception>
    public void Run(Func<WorkerContext, Worker> createWorker)
    {
        builder.Services.AddHostedService(services => createWorker(services.GetRequiredService<WorkerContext>()));
        using var host = builder.Build();
        var worker = host.Services.GetServices<IHostedService>().OfType<Worker>().Single();
        var lifetime = (SignalLifetime)host.Services.GetRequiredService<IHostLifetime>();
        try
        {
            host.Start();
            host.WaitForShutdown();
            worker.ExecuteTask!.GetAwaiter().GetResult();
        }
        catch (OperationCanceledException) when (lifetime.Received is { } signal)
        {
            throw new InterruptedException(signal);
        }
    }

    private static Logger CreateLog(LogEventLevel level) => new LoggerConfiguration()
        .MinimumLevel.Is(level)
        .WriteTo.Console(
            outputTemplate: "{Message:l}{NewLine}",
            formatProvider: CultureInfo.InvariantCulture,
            standardErrorFromLevel: LogEventLevel.Verbose,
            theme: ConsoleTheme.None)
        .CreateLogger();

    private sealed class ActionWorker(WorkerContext context, Action<CancellationToken> work) : Worker(context)
    {
        protected override void Work(CancellationToken cancel) => work(cancel);
    }
}
