using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace SimFarm.SimRunner.Engine;

internal static class RunLog
{
    /// <summary>Logs to stderr and, with times and details, to a file if one is given.</summary>
    public static Logger Open(string? file = null)
    {
        var configuration = new LoggerConfiguration().MinimumLevel.Debug()
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning);
        configuration.WriteTo.Console(
            LogEventLevel.Information,
            "{Message:l}{NewLine}",
            System.Globalization.CultureInfo.InvariantCulture,
            standardErrorFromLevel: LogEventLevel.Verbose,
            theme: Serilog.Sinks.SystemConsole.Themes.ConsoleTheme.None);
        if (file is not null)
        {
            configuration.WriteTo.File(
                file,
                outputTemplate: "{Timestamp:yyyy-MM-dd HH:mm:ss zzz} {Level:u3} {Message:l}{NewLine}{Exception}",
                formatProvider: System.Globalization.CultureInfo.InvariantCulture);
        }

        return configuration.CreateLogger();
    }
}
