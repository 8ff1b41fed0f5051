using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;

namespace SimFarm.SimRunner.Queue;

/// <summary>A file in the queue as it was at one moment. A link has the time and length of its target.</summary>
/// <param name="Length">0, too, for what is no plain file or cannot be reached.</param>
internal sealed record QueuedFile(string Path, DateTime Written, long Length)
{
    public bool IsLink => new FileInfo(Path).LinkTarget is not null;

    public static QueuedFile At(string path)
    {
        try
        {
            var file = new FileInfo(path);
            if ((file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true))
                is FileInfo { Exists: true } target)
            {
                return new QueuedFile(path, target.LastWriteTimeUtc, target.Length);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Such as a loop of links. Taking the file reports it.
        }

        return new QueuedFile(path, default, 0);
    }

    /// <summary>
    /// Only this shows every change, since an edit may keep the length and a copy may keep the time. It is empty for a
    /// file that cannot be read.
    /// </summary>
    public static byte[] ContentAt(string path)
    {
        try
        {
            // Opening a named pipe would wait for ever.
            return At(path).Length == 0 ? [] : InputFile.ReadBytes(path, Limits.YamlBytes);
        }
        catch (InputException)
        {
            return [];
        }
    }
}
