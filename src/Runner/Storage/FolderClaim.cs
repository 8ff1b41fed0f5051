using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Files;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// The right to add to a results folder. A whole run holds the run lock alone; shards of one study share it, and each
/// holds a lock of its own. Locks are taken, and the folder's study changed, only under the setup lock.
/// </summary>
internal sealed class FolderClaim : IDisposable
{
    /// <summary>Stands for a shard's name in the drafts and the log of a run that is no shard.</summary>
    public const string WholeRun = "run";

    private static readonly string[] Litter = [".DS_Store", ".gitkeep", ".gitignore", "Thumbs.db", "lost+found"];

    private readonly List<IDisposable> locks = [];

    private FolderClaim(FolderLayout layout, Manifest manifest) => (Layout, Manifest) = (layout, manifest);

    public FolderLayout Layout { get; }

    public Manifest Manifest { get; private set; }

    /// <summary>That of the other version of the study which the folder held, if it held one.</summary>
    public Manifest? Replaced { get; private set; }

    /// <summary>Where the summary of another version of the study went to make room, if there was one.</summary>
    public string? SetAside { get; private set; }

    /// <param name="layout">The folder, which is made if need be.</param>
    /// <param name="study">What it is to hold.</param>
    /// <param name="shards">Into how many shards the work is split.</param>
    /// <param name="sharer">
    /// The name under which to share the folder with other shards, or null to have it alone.
    /// </param>
    /// <param name="fresh">Whether to delete all earlier work.</param>
    public static FolderClaim Take(
        FolderLayout layout, Study study, int shards, string? sharer, bool fresh,
        int numericsVersion = Simulator.NumericsVersion)
    {
        RefuseIfForeign(layout);
        PrepareToWrite(layout);
        var claim = new FolderClaim(layout, Manifest.Of(study, shards, numericsVersion));
        try
        {
            using var setup = FileLock.Take(layout.SetupLock);
            claim.Enter(study, sharer, fresh);
            return claim;
        }
        catch
        {
            claim.Dispose();
            throw;
        }
    }

    public static void RefuseIfForeign(FolderLayout layout)
    {
        if (string.IsNullOrWhiteSpace(layout.Root) || File.Exists(layout.Root))
        {
            throw new InputException(
                $"'{layout.Root}' is not a folder, so the results cannot go there. Choose another with --out.");
        }

        // Listed first: a shard that starts meanwhile makes our mark before any other entry.
        var isEmpty = !Directory.Exists(layout.Root)
            || Directory.EnumerateFileSystemEntries(layout.Root).All(entry => Litter.Contains(Path.GetFileName(entry)));
        if (Manifest.Find(layout) is null && !isEmpty && !Directory.Exists(layout.Locks))
        {
            throw new InputException(
                $"{layout.Root} holds other files and is not a SimFarm results folder, so it is left alone. "
                    + "Choose a new or empty folder with --out.");
        }
    }

    public static bool IsInUse(FolderLayout layout)
    {
        try
        {
            using var setup = FileLock.Take(layout.SetupLock);
            using var run = FileLock.TryTake(layout.RunLock);
            return run is null;
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            // A copy without the locks, or a folder that we may only read.
            return false;
        }
    }

    /// <summary>Moves a damaged part file out of every reader's way.</summary>
    public void SetDamagedAside(string part)
    {
        SharedAccess.CreateFolder(Layout.Damaged);
        try
        {
            File.Move(part, Path.Combine(Layout.Damaged, Path.GetFileName(part) + ".damaged"), overwrite: true);
        }
        catch (FileNotFoundException)
        {
            // Another shard was quicker.
        }
    }

    /// <summary>The log file of a run or shard. A user who may not add to it gets another.</summary>
    public string LogOf(string owner)
    {
        var path = Path.Combine(Layout.Logs, $"{owner}.log");
        try
        {
            SharedAccess.CreateFile(path);
            File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
            return path;
        }
        catch (UnauthorizedAccessException)
        {
            return Path.Combine(Layout.Logs, $"{owner}-{Guid.NewGuid():N}.log");
        }
    }

    public void Dispose() => locks.ForEach(held => held.Dispose());

    /// <summary>Finds a folder that we may not write to before anything is moved or computed.</summary>
    private static void PrepareToWrite(FolderLayout layout)
    {
        try
        {
            SharedAccess.CreateTopFolder(layout.Root);
            SharedAccess.CreateFolder(layout.Locks);
            foreach (var folder in layout.Work.Concat([layout.Root, layout.Locks]).Where(Directory.Exists))
            {
                Draft.Write(Path.Combine(folder, "trial"), _ => { }, owner: "trial").Dispose();
            }
        }
        catch (Exception error)
            when (error is UnauthorizedAccessException or DirectoryNotFoundException or FileNotFoundException)
        {
            var advice = Directory.Exists(layout.Locks)
                ? " If it is another user's, that user can share it with the group: chmod -R g+rwX."
                : "";
            throw new InputException(
                $"{layout.Root}: the results folder cannot be made or written. {error.Message}{advice}", error);
        }
    }

    private void Enter(Study study, string? sharer, bool fresh)
    {
        var present = Manifest.Find(Layout);
        if (FileLock.TryTake(Layout.RunLock) is { } alone)
        {
            locks.Add(alone);
            Install(study, present, fresh);
            if (sharer is null)
            {
                Draft.RemoveOwn(Layout.Replications, WholeRun);
                return;
            }

            alone.Dispose();
        }
        else if (sharer is null || fresh)
        {
            throw Busy("another run");
        }
        else if (present?.Fingerprint != Manifest.Fingerprint || present.Shards != Manifest.Shards)
        {
            throw Busy("a run with a different study file, seed, number of replications or number of shards");
        }
        else
        {
            Manifest = Manifest with { FormatVersion = present.FormatVersion };
        }

        locks.Add(FileLock.TryTake(Layout.RunLock, shared: true) ?? throw Busy("another run"));
        locks.Add(
            FileLock.TryTake(Path.Combine(Layout.Locks, $"{sharer}.lock")) ?? throw Busy($"another run of {sharer}"));
        Draft.RemoveOwn(Layout.Replications, sharer);
    }

    private void Install(Study study, Manifest? present, bool fresh)
    {
        if (fresh)
        {
            Array.ForEach(Layout.Conclusions, File.Delete);
            foreach (var folder in Layout.Work.Where(Directory.Exists))
            {
                Directory.Delete(folder, recursive: true);
            }
        }
        else if (present?.Fingerprint != Manifest.Fingerprint)
        {
            KeepEarlier(present);
        }

        SharedAccess.CreateFolder(Layout.Replications);
        SharedAccess.CreateFolder(Layout.Logs);
        Array.ForEach([Layout.Root, Layout.Replications, Layout.Locks], Draft.RemoveAbandoned);
        foreach (var path in (string[])[Layout.StudyCopy, Layout.Study])
        {
            if (!File.Exists(path) || File.ReadAllText(path) != study.Source)
            {
                AtomicFile.WriteText(path, study.Source);
            }
        }

        foreach (var script in ScriptedMethod.SourcesOf(study))
        {
            SharedAccess.CreateFolder(Layout.ScriptsOf(Manifest));
            AtomicFile.WriteText(Path.Combine(Layout.ScriptsOf(Manifest), script.Name), script.Text);
        }

        // A shard reads the folder's own copy of the study, whose file name is not the study's name.
        Manifest = Manifest with { FormatVersion = FormatOfParts() ?? Manifest.CurrentFormat };
        var manifest = present?.Fingerprint == Manifest.Fingerprint ? Manifest with { Name = present.Name } : Manifest;
        if (manifest != present)
        {
            manifest.Write(Layout);
        }

        // A new file, since only its owner may set the time of an old one.
        AtomicFile.WriteText(Layout.Started, "");
    }

    /// <summary>Part files are never rewritten, so a folder keeps their format for as long as it has any.</summary>
    private int? FormatOfParts() => Part.FilesIn(Layout).Select(path => new Part(path, _ => { }))
        .FirstOrDefault(part => part.IsSound)?.SeriesType == PartSchema.SeriesType(1) ? 1 : null;

    /// <summary>
    /// Makes a results folder of its own for the version that is replaced. The manifest goes last, so that the next
    /// run finishes a move that was cut short.
    /// </summary>
    private void KeepEarlier(Manifest? present)
    {
        var earlier = new FolderLayout(Path.Combine(Layout.Earlier, present?.Fingerprint ?? "unknown"));
        Replaced = present;
        var record = present is null ? null : new StudyOnRecord(Layout, present);
        if (present is not null && present.NumericsVersion != Manifest.NumericsVersion)
        {
            // No later run can use these, and no query over replications/ should meet them.
            Array.ForEach(Part.FilesIn(Layout), part => MoveInto(earlier.Replications, part));
        }

        if (record?.Text is { } text)
        {
            SharedAccess.CreateFolder(earlier.Root);
            AtomicFile.WriteText(earlier.Study, text);
            if (record.WasEdited)
            {
                AtomicFile.WriteText(earlier.In("study-edited.yaml"), File.ReadAllText(Layout.Study));
            }
        }

        string[] unrecorded = record?.Path is null ? [Layout.Study] : [];
        foreach (var file in Layout.Conclusions.Concat([.. unrecorded, Layout.Manifest]).Where(File.Exists))
        {
            MoveInto(SetAside = earlier.Root, file);
        }

        static void MoveInto(string folder, string file)
        {
            SharedAccess.CreateFolder(folder);
            File.Move(file, Path.Combine(folder, Path.GetFileName(file)), overwrite: true);
        }
    }

    private FailureException Busy(string user) => new($"{Layout.Root} is in use by {user}. "
        + "Wait for it (`simfarm status` shows its progress), or choose another --out.");
}
