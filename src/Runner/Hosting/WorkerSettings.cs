using Microsoft.Extensions.Configuration;
using Serilog.Events;
using SimFarm.Scenarios;

namespace SimFarm.SimRunner.Hosting;

/// <param name="LogLevel">The least that is shown on stderr. The log files always hold everything.</param>
internal sealed record WorkerSettings(int Threads, LogEventLevel LogLevel)
{
    public const string ThreadsKey = "CommandLine:Threads";

    private const string LogLevelKey = "SIMFARM_LOG_LEVEL";

    public static WorkerSettings From(IConfiguration configuration) => new(
        int.TryParse(configuration[ThreadsKey], out var threads)
            ? threads
            : GivenCpus.Count(name => configuration[name], Environment.ProcessorCount),
        configuration[LogLevelKey]?.ToLowerInvariant() switch
        {
            "debug" => LogEventLevel.Debug,
            "information" or "" or null => LogEventLevel.Information,
            "warning" => LogEventLevel.Warning,
            var other => throw new InputException($"{LogLevelKey} is debug, information or warning, not '{other}'."),
        });
}
