using System.CommandLine;
using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Engine;

namespace SimFarm.SimRunner.Commands;

internal static class ServeCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var queue = new Argument<string>("QUEUE") { Description = "The folder to watch for .yaml and .yml files." };
        var results = StudyOptions.Out("Each study's results go to DIR/<name>. Default: QUEUE/results.");
        var once = new Option<bool>("--once") { Description = "Stop when the queue is empty." };
        var options = new StudyOptions(methods);
        var command = new Subcommand(
            "serve",
            "Run study files as they appear in a folder, and move each to done/ or, with its error, to failed/.",
            "simfarm serve queue",
            "simfarm serve queue --out results --once")
        {
            queue, results, options.Threads, once,
        };
        command.SetAction(parsed =>
        {
            var folder = parsed.GetRequiredValue(queue);
            var server = new StudyQueue(
                folder, parsed.GetValue(results) ?? Path.Combine(folder, "results"), options.ThreadsIn(parsed), methods);
            WorkerHost.Run(cancel => server.Serve(parsed.GetValue(once), cancel));
        });
        return command;
    }
}
