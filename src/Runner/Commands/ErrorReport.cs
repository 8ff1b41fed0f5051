using System.CommandLine;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Hosting;

namespace SimFarm.SimRunner.Commands;

/// <summary>Turns whatever went wrong into a message and an exit code. Commands just throw.</summary>
internal static class ErrorReport
{
    private const string DebugVariable = "SIMFARM_DEBUG";

    public static int Write(ParseResult parsed, TextWriter output)
    {
        foreach (var error in parsed.Errors)
        {
            output.WriteLine($"error: {error.Message}");
        }

        var command = parsed.CommandResult.Command as Subcommand;
        output.WriteLine(command is null
            ? "The commands are "
                + $"{string.Join(", ", parsed.CommandResult.Command.Subcommands.Select(known => known.Name))}."
            : $"Example: {command.Examples[0]}\nSee also: simfarm {command.Name} --help");
        return ExitCode.BadInput;
    }

    public static int Write(Exception error, TextWriter output)
    {
        var cause = error;
        while (cause is AggregateException { InnerException: { } inner })
        {
            cause = inner;
        }

        var (code, message) = cause switch
        {
            InputException input => (
                ExitCode.BadInput, string.Join(output.NewLine, input.Faults.Select(one => $"error: {one.Message}"))),
            InterruptedException interrupted => (interrupted.ExitCode, cause.Message),
            FailureException or IOException or UnauthorizedAccessException =>
                (ExitCode.Failed, $"error: {cause.Message}"),
            OutOfMemoryException => (ExitCode.Failed, "error: out of memory. Fewer threads, units or draws need less."),
            _ => (
                ExitCode.Failed,
                $"internal error: {cause.Message} ({cause.GetType().Name}; {DebugVariable}=1 shows where)"),
        };
        output.WriteLine(message);
        if (Environment.GetEnvironmentVariable(DebugVariable) is "1")
        {
            output.WriteLine(error);
        }

        return code;
    }
}
