namespace SimFarm.SimRunner.Files;

/// <summary>
/// Keeps a shared folder shared. What is made in it is open to the same users, whatever the umask of its maker.
/// </summary>
internal static class SharedAccess
{
    private const UnixFileMode Group = UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.GroupExecute;
    private const UnixFileMode Others = UnixFileMode.OtherRead | UnixFileMode.OtherWrite | UnixFileMode.OtherExecute;
    private const UnixFileMode Reading = UnixFileMode.GroupRead | UnixFileMode.OtherRead;
    private const UnixFileMode Writing = UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    /// <summary>Makes a folder inside one of ours.</summary>
    public static void CreateFolder(string path) => CreateFolder(path, Group | Others);

    /// <summary>Makes a folder among the user's, which is never opened to more than a group.</summary>
    public static void CreateTopFolder(string path) => CreateFolder(path, Group);

    /// <summary>Enough for a file that is only ever replaced as a whole.</summary>
    public static void LetOthersRead(string file) => Inherit(file, Reading);

    /// <summary>Makes an empty file, unless it exists, for all users of the folder to write to.</summary>
    public static void CreateFile(string path)
    {
        if (File.Exists(path))
        {
            return;
        }

        try
        {
            File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite).Dispose();
            Inherit(path, Reading | Writing);
        }
        catch (IOException) when (File.Exists(path))
        {
            // Another process was quicker.
        }
    }

    private static void CreateFolder(string path, UnixFileMode most)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (!Directory.Exists(path))
        {
            if (Path.GetDirectoryName(path) is { } parent)
            {
                CreateFolder(parent, most);
            }

            Directory.CreateDirectory(path);
            Inherit(path, most);
        }
    }

    private static void Inherit(string path, UnixFileMode most)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        // Without the setgid bit a new file has its maker's group, which need not be the folder's. A sticky folder
        // such as /tmp is open to all and shared by none.
        var folder = File.GetUnixFileMode(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var isOpenToAll = folder.HasFlag(UnixFileMode.OtherWrite) && !folder.HasFlag(UnixFileMode.StickyBit);
        var granted = isOpenToAll && (most & Others) != 0 ? Group | Others
            : folder.HasFlag(UnixFileMode.SetGroup | UnixFileMode.GroupWrite) ? Group
            : UnixFileMode.None;
        if (granted == UnixFileMode.None)
        {
            return;
        }

        try
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | (folder & granted & most));
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            // Another user made it first, or the file system has no modes.
        }
    }
}
