using System.CommandLine;
using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Hosting;
using SimFarm.SimRunner.Queue;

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
            var queueOptions = new QueueOptions(
                folder, parsed.GetValue(results) ?? Path.Combine(folder, "results"), methods, Explain);
            new WorkerHost(parsed.GetValue(options.Threads))
                .Run(context => new QueueWorker(context, queueOptions, untilEmpty: parsed.GetValue(once)));
        });
        return command;
    }

    private static string Explain(Exception error)
    {
        var report = new StringWriter();
        ErrorReport.Write(error, report);
        return report.ToString();
    }
}
