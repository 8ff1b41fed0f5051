using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Hosting;
using SimFarm.SimRunner.Reports;

namespace SimFarm.SimRunner.Commands;

/// <summary>The service behind <c>run</c>: does the runs one after another, and shows the results of each.</summary>
internal sealed class RunWorker(WorkerContext context, IReadOnlyList<StudyRun> runs) : Worker(context)
{
    protected override void Work(CancellationToken cancel)
    {
        foreach (var run in runs)
        {
            (run with { HostLog = Log }).Execute(rows => EndOfRun.Write(rows, run.Layout, Console.Out), cancel);
            if (run.Shard is not null)
            {
                Console.WriteLine(
                    $"Shard {run.Shard} is done. When all are: {Shell.Line("simfarm", "merge", run.Layout.Root)}");
            }
        }
    }
}
