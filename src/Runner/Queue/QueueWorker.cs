using SimFarm.Scenarios;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Files;
using SimFarm.SimRunner.Hosting;

namespace SimFarm.SimRunner.Queue;

/// <summary>
/// The service behind <c>serve</c>: watches a queue, and takes each file once it has stopped changing.
/// </summary>
internal sealed class QueueWorker(WorkerContext context, QueueOptions options, bool untilEmpty) : Worker(context)
{
    // A file that changed within this time may still be arriving.
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(1);

    protected override void Work(CancellationToken cancel)
    {
        var folder = options.Folder;
        if (File.Exists(folder) || string.IsNullOrWhiteSpace(folder))
        {
            throw new InputException(
                $"'{folder}' is not a folder. `serve` watches a folder; `run` takes a study file.");
        }

        Directory.CreateDirectory(folder);
        using var only = FileLock.TryTake(Path.Combine(folder, ".serve.lock"))
            ?? throw new FailureException($"Another `simfarm serve` is watching {folder}.");
        using var log = Log.AlsoTo(Path.Combine(folder, "serve.log"));
        log.Information("Watching {Folder} for study files. Results go to {Results}.", folder, options.Results);
        var queue = new StudyQueue(options, Settings.Threads, Console.Out, log, Log);
        for (var waiting = queue.Waiting(); !untilEmpty || waiting.Count > 0; waiting = queue.Waiting())
        {
            cancel.WaitHandle.WaitOne(QuietTime);
            cancel.ThrowIfCancellationRequested();
            foreach (var file in waiting.Where(file => file == QueuedFile.At(file.Path)))
            {
                queue.Take(file, cancel);
            }
        }

        if (queue.Stuck.Any())
        {
            throw new FailureException($"These files are still in the queue: {string.Join(", ", queue.Stuck)}");
        }
    }
}
