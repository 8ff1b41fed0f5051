using System.Text;

namespace SimFarm.SimRunner.Files;

/// <summary>Files appear whole or not at all: each is written as a <see cref="Draft"/> and then renamed.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write)
    {
        using var draft = Draft.Write(path, write);
        draft.Publish();
    }

    public static void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static void WriteTextThrough(string path, string text) =>
        WriteThrough(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>For a path that the user chose. A link, device or pipe is written to, and not replaced.</summary>
    public static void WriteThrough(string path, Action<Stream> write)
    {
        // Devices and pipes show as files without a length.
        if (new FileInfo(path) is not ({ Exists: true, Length: 0 } or { LinkTarget: not null }))
        {
            Write(path, write);
            return;
        }

        using var stream = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
        write(stream);
        Durability.SyncAndClose(stream, path);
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
}
