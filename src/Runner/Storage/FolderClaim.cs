using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// The right to add to a results folder. A whole run holds the run lock alone; shards of one study share it, and each holds
/// a lock of its own. Locks are taken, and the folder's study changed, only under the setup lock.
/// </summary>
internal sealed class FolderClaim : IDisposable
{
    private static readonly string[] Litter = [".DS_Store", ".gitkeep", ".gitignore", "Thumbs.db", "lost+found"];

    private readonly List<IDisposable> locks = [];

    private FolderClaim(FolderLayout layout, Manifest manifest) => (Layout, Manifest) = (layout, manifest);

    public FolderLayout Layout { get; }

    public Manifest Manifest { get; }

    /// <summary>Where the summary of another version of the study went to make room, if there was one.</summary>
    public string? SetAside { get; private set; }

    /// <param name="layout">The folder, which is made if need be.</param>
    /// <param name="study">What it is to hold.</param>
    /// <param name="shards">Into how many shards the work is split.</param>
    /// <param name="sharer">The name under which to share the folder with other shards, or null to have it alone.</param>
    /// <param name="fresh">Whether to delete all earlier work.</param>
    public static FolderClaim Take(FolderLayout layout, Study study, int shards, string? sharer, bool fresh)
    {
        RefuseIfForeign(layout);
        try
        {
            Directory.CreateDirectory(layout.Locks);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or DirectoryNotFoundException or FileNotFoundException)
        {
            throw new InputException($"{layout.Root}: the results folder cannot be made or written. {error.Message}", error);
        }

        var claim = new FolderClaim(layout, Manifest.Of(study, shards));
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
            throw new InputException($"{layout.Root} holds other files and is not a SimFarm results folder, so it is left alone. "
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
        Directory.CreateDirectory(Layout.Damaged);
        try
        {
            File.Move(part, Path.Combine(Layout.Damaged, Path.GetFileName(part) + ".damaged"), overwrite: true);
        }
        catch (FileNotFoundException)
        {
            // Another shard was quicker.
        }
    }

    public void Dispose() => locks.ForEach(held => held.Dispose());

    private void Enter(Study study, string? sharer, bool fresh)
    {
        var present = Manifest.Find(Layout);
        if (FileLock.TryTake(Layout.RunLock) is { } alone)
        {
            locks.Add(alone);
            Install(study, present, fresh);
            if (sharer is null)
            {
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

        locks.Add(FileLock.TryTake(Layout.RunLock, shared: true) ?? throw Busy("another run"));
        locks.Add(FileLock.TryTake(Path.Combine(Layout.Locks, $"{sharer}.lock")) ?? throw Busy($"another run of {sharer}"));
        AtomicFile.RemoveDrafts(Layout.Replications, sharer);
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
            KeepEarlier(present?.Fingerprint ?? "unknown");
        }

        Directory.CreateDirectory(Layout.Replications);
        Directory.CreateDirectory(Layout.Logs);
        AtomicFile.RemoveDrafts(Layout.Replications, "*");
        AtomicFile.RemoveDrafts(Layout.Root, "");
        if (!File.Exists(Layout.Study) || File.ReadAllText(Layout.Study) != study.Source)
        {
            AtomicFile.WriteText(Layout.Study, study.Source);
        }

        // A shard reads the folder's own copy of the study, whose file name is not the study's name.
        var manifest = present?.Fingerprint == Manifest.Fingerprint ? Manifest with { Name = present.Name } : Manifest;
        if (manifest != present)
        {
            manifest.Write(Layout);
        }

        File.WriteAllBytes(Layout.Started, []);
        File.SetLastWriteTimeUtc(Layout.Started, DateTime.UtcNow);
    }

    private void KeepEarlier(string version)
    {
        var folder = Path.Combine(Layout.Earlier, version);
        foreach (var file in Layout.Conclusions.Concat([Layout.Study, Layout.Manifest]).Where(File.Exists))
        {
            Directory.CreateDirectory(SetAside = folder);
            File.Move(file, Path.Combine(folder, Path.GetFileName(file)), overwrite: true);
        }
    }

    private FailureException Busy(string user) =>
        new($"{Layout.Root} is in use by {user}. Wait for it (`simfarm status` shows its progress), or choose another --out.");
}
