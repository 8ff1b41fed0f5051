using System.Globalization;
using Serilog;
using Serilog.Core;

namespace SimFarm.SimRunner.Engine;

internal static class RunLog
{
    /// <summary>A log that writes to this one and, with times and details, to a file until it is disposed.</summary>
    public static Logger AlsoTo(this ILogger hostLog, string file) => new LoggerConfiguration()
        .MinimumLevel.Debug()
        .WriteTo.Logger(hostLog)
        .WriteTo.File(
            file,
            outputTemplate: "{Timestamp:yyyy-MM-dd HH:mm:ss zzz} {Level:u3} {Message:l}{NewLine}{Exception}",
            formatProvider: CultureInfo.InvariantCulture)
        .CreateLogger();
}
