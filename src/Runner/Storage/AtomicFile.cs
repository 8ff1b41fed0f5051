namespace SimFarm.SimRunner.Storage;

/// <summary>Files appear whole or not at all: each is written under another name and then renamed.</summary>
internal static class AtomicFile
{
    /// <param name="path">The file.</param>
    /// <param name="write">Gives its content.</param>
    /// <param name="owner">Marks the draft for <see cref="RemoveDrafts"/>.</param>
    /// <param name="durable">Whether to wait until the content would survive a power cut.</param>
    public static void Write(string path, Action<Stream> write, string owner = "", bool durable = true)
    {
        // A name that no reader's pattern matches.
        var draft = Path.Combine(Path.GetDirectoryName(path)!, $".{owner}.{Guid.NewGuid():N}.tmp");
        try
        {
            ExplainSizeLimit(path, () =>
            {
                using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
                write(stream);
                stream.Flush(flushToDisk: durable);
            });
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public static void ExplainSizeLimit(string path, Action write)
    {
        try
        {
            write();
        }
        catch (ArgumentOutOfRangeException error) when (error.ParamName == "value")
        {
            // This is how .NET reports EFBIG.
            throw new IOException($"{path} would be larger than this system lets a file be.", error);
        }
    }

    public static void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    /// <summary>Removes what a killed process left half written.</summary>
    public static void RemoveDrafts(string folder, string owner) =>
        Array.ForEach(Directory.GetFiles(folder, $".{owner}.*.tmp"), File.Delete);
}
