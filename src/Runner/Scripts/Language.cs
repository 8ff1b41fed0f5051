using SimFarm.Scenarios;

namespace SimFarm.SimRunner.Scripts;

/// <summary>A language that scripts may be written in.</summary>
/// <param name="Variable">Names the interpreter, in place of the first of <paramref name="Programs"/> on PATH.</param>
/// <param name="Options">For the interpreter, before the driver's path.</param>
internal sealed record Language(string Name, string Extension, string Variable, string[] Programs, string[] Options)
{
    private static readonly Language[] All =
    [
        new("R", ".R", "SIMFARM_RSCRIPT", ["Rscript"], []),

        // On Windows, python3 is mostly a link to the app store.
        new("Python", ".py", "SIMFARM_PYTHON",
            OperatingSystem.IsWindows() ? ["py", "python", "python3"] : ["python3", "python"], ["-u", "-B"]),
    ];

    public static Language Of(string script) =>
        Array.Find(All, one => script.EndsWith(one.Extension, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"{script}: --with takes a script in R (.R) or Python (.py).");

    /// <summary>The full path of a program, given by its path or by its name on PATH, or null.</summary>
    public static string? Locate(string program)
    {
        string[] folders = Path.GetFileName(program) != program
            ? ["."]
            : (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ""] : [""];
        return folders.SelectMany(_ => endings, (folder, end) => Path.GetFullPath(Path.Combine(folder, program + end)))
            .FirstOrDefault(File.Exists);
    }

    public string FindInterpreter(string script) => Environment.GetEnvironmentVariable(Variable) is [_, ..] chosen
        ? Locate(chosen) ?? throw new InputException($"{script}: {Variable} names '{chosen}', which does not exist.")
        : Programs.Select(Locate).FirstOrDefault(path => path is not null) ?? throw new InputException(
            $"{script} needs {Name}, but {Programs[0]} is not on the PATH. "
            + $"Install {Name}, or set {Variable} to the path of {Programs[0]}.");

    /// <returns>The path of the program that talks to us and calls the script.</returns>
    public string WriteDriver(string folder)
    {
        string path = Path.Combine(folder, $"driver{Extension}");
        using Stream driver = typeof(Language).Assembly.GetManifestResourceStream($"scripts/driver{Extension}")!;
        using FileStream file = File.Create(path);
        driver.CopyTo(file);
        return path;
    }
}
