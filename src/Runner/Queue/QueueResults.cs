using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Files;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Queue;

/// <summary>
/// Gives each queued study a results folder in which it displaces no other study. A mark in the folder names the queue
/// file that it belongs to, and tells whether that file is done.
/// </summary>
internal sealed class QueueResults(string parent, MethodCatalog methods)
{
    public FolderLayout Assign(Study study, string file)
    {
        var layout = NumberedNames.In(parent, study.Name).Select(root => new FolderLayout(root))
            .First(candidate => Suits(candidate, study, file));
        SharedAccess.CreateTopFolder(layout.Root);
        SharedAccess.CreateFolder(layout.Locks);
        AtomicFile.WriteText(Mark(layout), Owner(file, isDone: false));
        return layout;
    }

    public void MarkDone(FolderLayout layout, string file) =>
        AtomicFile.WriteText(Mark(layout), Owner(file, isDone: true));

    private static string Mark(FolderLayout layout) => Path.Combine(layout.Locks, "queue-file");

    // Relative, so that it stays true when the queue is moved together with its results.
    private string Owner(string file, bool isDone) =>
        $"{(isDone ? "done" : "queued")} {Path.GetRelativePath(parent, file)}";

    private bool Suits(FolderLayout layout, Study study, string file)
    {
        try
        {
            FolderClaim.RefuseIfForeign(layout);
            var manifest = Manifest.Find(layout);
            if (manifest is null && !File.Exists(layout.Study))
            {
                return true;
            }

            var owner = File.Exists(Mark(layout)) ? File.ReadAllText(Mark(layout)) : null;
            if (owner == Owner(file, isDone: false))
            {
                // The same file, edited or put back before it was done.
                return true;
            }

            // A folder without a mark is from `run` or an earlier release, and goes with the file of its name.
            var isSameFile = owner is null
                ? Path.GetFileNameWithoutExtension(file) == study.Name
                : owner == Owner(file, isDone: true);
            var present = StudyReader.Read(layout.Study, manifest?.Overrides, methods);
            return (isSameFile || present.Source == study.Source) && Extends(study, present);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            // What we cannot read, we leave alone.
            return !Path.Exists(layout.Root);
        }
    }

    /// <summary>Whether the study asks for all that the earlier one did.</summary>
    private static bool Extends(Study study, Study earlier) =>
        study.Replications.Maximum >= earlier.Replications.Maximum
        && SeriesKeys(study).IsSupersetOf(SeriesKeys(earlier));

    private static HashSet<long> SeriesKeys(Study study) =>
        [.. new Workload(study).Series.Select(series => series.Key)];
}
