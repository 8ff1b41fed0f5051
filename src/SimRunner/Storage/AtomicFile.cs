namespace SimFarm.SimRunner.Storage;

/// <summary>Files appear whole or not at all: each is written under another name and then renamed.</summary>
internal static class AtomicFile
{
    /// <summary>For small files that must also survive a power cut.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        var draft = DraftIn(Path.GetDirectoryName(path)!, "");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    /// <summary>A new name that no reader's pattern matches.</summary>
    public static string DraftIn(string folder, string owner) => Path.Combine(folder, $".{owner}.{Guid.NewGuid():N}.tmp");

    /// <summary>Removes what a killed process left half written.</summary>
    public static void RemoveDrafts(string folder, string owner) => Array.ForEach(Directory.GetFiles(folder, $".{owner}.*.tmp"), File.Delete);
}
