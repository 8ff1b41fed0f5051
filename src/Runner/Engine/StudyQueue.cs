using Serilog;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Commands;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// Runs the study files in a folder, oldest first. A file stays there until it is finished, so a restart resumes it.
/// </summary>
internal sealed class StudyQueue(string folder, string results, int threads, MethodCatalog methods)
{
    // A file is taken only when it has not changed for this long, since it may still be arriving.
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    public void Serve(bool untilEmpty, CancellationToken cancel)
    {
        if (File.Exists(folder) || string.IsNullOrWhiteSpace(folder))
        {
            throw new InputException($"'{folder}' is not a folder. `serve` watches a folder; `run` takes a study file.");
        }

        Directory.CreateDirectory(folder);
        using var only = FileLock.TryTake(Path.Combine(folder, ".serve.lock"))
            ?? throw new FailureException($"Another `simfarm serve` is watching {folder}.");
        using var log = RunLog.Open(Path.Combine(folder, "serve.log"));
        log.Information("Watching {Folder} for study files. Results go to {Results}.", folder, results);
        for (var before = Waiting(); !untilEmpty || before.Count > 0; before = Waiting())
        {
            cancel.WaitHandle.WaitOne(Pause);
            cancel.ThrowIfCancellationRequested();
            foreach (var file in before.Where(file => file == QueuedFile.At(file.Path)))
            {
                Work(file, log, cancel);
            }
        }
    }

    private List<QueuedFile> Waiting() =>
    [
        .. Directory.EnumerateFiles(folder)
            .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml"
                && !Path.GetFileName(path).StartsWith('.'))
            .Select(QueuedFile.At).OfType<QueuedFile>().OrderBy(file => file.Written)
            .ThenBy(file => file.Path, StringComparer.Ordinal),
    ];

    private void Work(QueuedFile file, ILogger log, CancellationToken cancel)
    {
        string? fault = null;
        try
        {
            var study = StudyReader.Read(file.Path, null, methods, threads);
            var run = new StudyRun(study, new FolderLayout(Path.Combine(results, study.Name)), threads);
            run.Execute(null, cancel);
            Console.WriteLine($"{file.Path}: done, see {run.Layout.SummaryCsv}");
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            var report = new StringWriter();
            ErrorReport.Write(error, report);
            fault = report.ToString();
        }

        // One that was saved anew meanwhile gets another turn.
        if (file != QueuedFile.At(file.Path))
        {
            return;
        }

        var place = FreeName(
            Directory.CreateDirectory(Path.Combine(folder, fault is null ? "done" : "failed")).FullName, file.Path);
        if (fault is not null)
        {
            File.WriteAllText(place + ".error.txt", fault);
            log.Warning("{File} is set aside in failed/. {Fault}", file.Path, fault.TrimEnd());
        }

        File.Move(file.Path, place);
        log.Debug("Moved {File} to {Place}", file.Path, place);
    }

    private static string FreeName(string into, string path) => Enumerable.Range(1, int.MaxValue)
        .Select(copy => Path.GetFileNameWithoutExtension(path) + (copy == 1 ? "" : $"-{copy}") + Path.GetExtension(path))
        .Select(name => Path.Combine(into, name))
        .First(name => !Path.Exists(name));

    private sealed record QueuedFile(string Path, DateTime Written, long Length)
    {
        public static QueuedFile? At(string path) =>
            new FileInfo(path) is { Exists: true } file ? new QueuedFile(path, file.LastWriteTimeUtc, file.Length) : null;
    }
}
