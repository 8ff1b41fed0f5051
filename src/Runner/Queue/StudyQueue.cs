using Serilog;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Files;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Queue;

/// <param name="Results">The parent of the studies' folders.</param>
/// <param name="Explain">Gives the message that the command line would print for an error.</param>
internal sealed record QueueOptions(
    string Folder, string Results, MethodCatalog Methods, Func<Exception, string> Explain);

/// <summary>
/// The study files in a folder. A file stays there until it is finished, so a restart resumes it. Nothing that is wrong
/// with one file stops the others.
/// </summary>
/// <param name="output">Gets a line for each finished file.</param>
/// <param name="log">Gets what happens to the files.</param>
/// <param name="hostLog">Gets the progress of each study.</param>
internal sealed class StudyQueue(QueueOptions options, int threads, TextWriter output, ILogger log, ILogger hostLog)
{
    private const string ErrorEnding = ".error.txt";

    private readonly QueueResults results = new(options.Results, options.Methods);
    private readonly HashSet<QueuedFile> stuck = [];

    /// <summary>The files that could not be moved out of the queue. Each is passed over until it changes.</summary>
    public IEnumerable<string> Stuck => stuck.Select(file => file.Path);

    /// <summary>Oldest first.</summary>
    public List<QueuedFile> Waiting()
    {
        var files = Directory.EnumerateFiles(options.Folder).Where(IsStudyFile).Select(QueuedFile.At).ToList();
        stuck.IntersectWith(files);
        return [.. files.Except(stuck).OrderBy(file => file.Written).ThenBy(file => file.Path, StringComparer.Ordinal)];
    }

    /// <summary>
    /// Runs the file and moves it to done/ or failed/. One that changes meanwhile stays for another turn.
    /// </summary>
    public void Take(QueuedFile file, CancellationToken cancel)
    {
        var content = QueuedFile.ContentAt(file.Path);
        FolderLayout? finished = null;
        string? fault = null;
        try
        {
            var study = file.Length > 0
                ? StudyReader.Read(file.Path, null, options.Methods, threads)
                : throw new InputException($"{file.Path}: the file is empty, or is no plain file that can be read.");
            if (!Holds(file.Path, content))
            {
                return;
            }

            finished = Run(study, file.Path, cancel);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            fault = options.Explain(error);
        }

        try
        {
            // A file that was taken away while it ran is done too.
            if (!MoveOut(file, content, fault) && Path.Exists(file.Path))
            {
                log.Information("{File} changed while it ran, so it gets another turn.", file.Path);
            }
            else if (finished is not null)
            {
                results.MarkDone(finished, file.Path);
                output.WriteLine($"{file.Path}: done, see {finished.SummaryCsv}");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            stuck.Add(file);
            log.Warning(
                "warning: {File} cannot be moved out of the queue, and is passed over until it changes. "
                    + "{Cause} {Result}",
                file.Path, error.Message, fault?.TrimEnd() ?? $"Its results are in {finished?.Root}.");
        }
    }

    private static bool IsStudyFile(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml" && !Path.GetFileName(path).StartsWith('.');

    private static bool Holds(string path, byte[] content) =>
        QueuedFile.ContentAt(path).AsSpan().SequenceEqual(content);

    private static string FreeName(string folder, string file) => NumberedNames
        .In(folder, Path.GetFileNameWithoutExtension(file), Path.GetExtension(file), ErrorEnding.Length)
        .First(name => !Path.Exists(name));

    private FolderLayout Run(Study study, string file, CancellationToken cancel)
    {
        var layout = results.Assign(study, file);
        if (Path.GetFileName(layout.Root) != study.Name)
        {
            log.Information(
                "note: the folder '{Name}' is taken, so the results of {File} go to {Folder}.",
                study.Name,
                file,
                layout.Root);
        }

        new StudyRun(study, layout, threads) { HostLog = hostLog }.Execute(null, cancel);
        log.Debug("The results of {File} are in {Folder}", file, layout.Root);
        return layout;
    }

    /// <returns>False if the file is no longer what was run.</returns>
    private bool MoveOut(QueuedFile file, byte[] content, string? fault)
    {
        if (!Holds(file.Path, content))
        {
            return false;
        }

        var folder = Directory.CreateDirectory(Path.Combine(options.Folder, fault is null ? "done" : "failed"));
        var place = FreeName(folder.FullName, file.Path);
        if (fault is not null)
        {
            AtomicFile.WriteText(place + ErrorEnding, fault);
        }

        if (file.IsLink && content.Length > 0)
        {
            // A moved link could lead nowhere, or later to another text.
            AtomicFile.Write(place, stream => stream.Write(content));
            File.Delete(file.Path);
        }
        else
        {
            File.Move(file.Path, place);
            if (!Holds(place, content))
            {
                // It was saved between the check and the move.
                File.Move(place, FreeName(options.Folder, file.Path));
                File.Delete(place + ErrorEnding);
                return false;
            }
        }

        log.Debug("Moved {File} to {Place}", file.Path, place);
        if (fault is not null)
        {
            log.Warning("{File} is set aside in failed/. {Fault}", file.Path, fault.TrimEnd());
        }

        return true;
    }
}
