namespace SimFarm.SimRunner.Tests.Support;

internal static class OutsideProgram
{
    /// <summary>
    /// The path of the first of these programs on PATH. Without any, a SkippableFact is skipped visibly.
    /// </summary>
    public static string Require(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var found = names
            .SelectMany(
                name =>
                    folders.Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name)))
            .FirstOrDefault(File.Exists);
        Skip.If(found is null, $"{names[0]} is not installed.");
        return found;
    }
}
