namespace SimFarm.SimRunner.Files;

/// <summary>A file under a name that no reader's pattern matches. It is deleted unless it is published.</summary>
internal sealed class Draft : IDisposable
{
    private const int BufferBytes = 1 << 16;

    // A draft lives for seconds. A day allows for a suspended job, and for clocks that disagree.
    private static readonly TimeSpan LongestLife = TimeSpan.FromDays(1);

    private readonly string path;
    private readonly string finalPath;
    private readonly FileStream stream;

    private Draft(string finalPath, string owner)
    {
        this.finalPath = finalPath;
        path = Path.Combine(Path.GetDirectoryName(finalPath)!, $".{owner}.{Guid.NewGuid():N}.tmp");

        // Without a buffer of its own, the file has nothing left to write when it is discarded.
        stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
    }

    /// <param name="owner">Marks the draft for <see cref="RemoveOwn"/>.</param>
    public static Draft Write(string finalPath, Action<Stream> write, string owner = "")
    {
        var draft = new Draft(finalPath, owner);
        try
        {
            SharedAccess.LetOthersRead(draft.path);
            AtomicFile.ExplainSizeLimit(finalPath, () =>
            {
                var buffered = new BufferedStream(draft.stream, BufferBytes);
                write(buffered);
                buffered.Flush();
            });
            return draft;
        }
        catch
        {
            draft.Dispose();
            throw;
        }
    }

    /// <summary>Removes what a killed process of the same owner left half written.</summary>
    public static void RemoveOwn(string folder, string owner) =>
        Array.ForEach(Directory.GetFiles(folder, $".{owner}.*.tmp"), File.Delete);

    /// <summary>
    /// Goes by age and not by locks, since some file systems grant each machine the same lock and do not say so.
    /// </summary>
    public static void RemoveAbandoned(string folder)
    {
        foreach (var file in new DirectoryInfo(folder).GetFiles(".*.tmp").Where(IsAbandoned))
        {
            file.Delete();
        }
    }

    /// <summary>Waits until the disk has all of it, and gives it its name.</summary>
    public void Publish()
    {
        Durability.SyncAndClose(stream, finalPath);
        File.Move(path, finalPath, overwrite: true);
    }

    public void Dispose()
    {
        stream.Dispose();
        File.Delete(path);
    }

    private static bool IsAbandoned(FileInfo file) => file.Exists
        && Guid.TryParseExact(file.Name.Split('.')[^2], "N", out _)
        && DateTime.UtcNow - file.LastWriteTimeUtc > LongestLife;
}
