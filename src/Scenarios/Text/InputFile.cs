namespace SimFarm.Scenarios.Text;

/// <summary>The one place where input files are opened.</summary>
internal static class InputFile
{
    public static byte[] ReadBytes(string path, int limit)
    {
        var place = new Place(path);
        if (Directory.Exists(path))
        {
            throw place.Error("this is a folder, but a file is needed.");
        }

        try
        {
            // Sharing lets us read a file that is still open in a spreadsheet.
            // Pipes have no length, so we count as we go.
            using var stream =
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var content = new MemoryStream(stream.CanSeek ? (int)Math.Min(stream.Length, limit) : 0);
            byte[] buffer = new byte[1 << 16];
            for (int read; (read = stream.Read(buffer)) > 0;)
            {
                if (content.Length + read > limit)
                {
                    throw place.Error($"the file is larger than the limit of {limit / Limits.Megabyte} MB.");
                }

                content.Write(buffer, 0, read);
            }

            return content.ToArray();
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw place.Error("there is no such file.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw place.Error($"the file cannot be read. {e.Message}");
        }
    }
}
