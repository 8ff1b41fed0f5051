using System.Text.RegularExpressions;
using SimFarm.Scenarios.Sections;

namespace SimFarm.SimRunner.Examples;

/// <summary>A starter, or a file of scenarios/, as embedded in the executable.</summary>
internal sealed partial class Example
{
    private const string Prefix = "examples/";
    private const string Starters = "starters/";

    private static readonly Dictionary<string, string> Resources = typeof(Example).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
        .ToDictionary(resource => resource[Prefix.Length..].Replace('\\', '/'));

    private readonly string path;

    private Example(string path) => this.path = path;

    public static IReadOnlyList<Example> All { get; } = [.. Resources.Keys
        .Where(path => path.EndsWith(".yaml", StringComparison.Ordinal))
        .Select(path => new Example(path))
        .OrderBy(example => !example.IsStarter)
        .ThenByDescending(example => example.Command, StringComparer.Ordinal)
        .ThenBy(example => example.Name, StringComparer.Ordinal)];

    public string Name => Path.GetFileNameWithoutExtension(path);

    public bool IsStarter => path.StartsWith(Starters, StringComparison.Ordinal);

    /// <summary>The command that takes this file.</summary>
    public string Command =>
        FileKind.All.First(kind => Read(path).Contains($"\n{kind.Mark}:", StringComparison.Ordinal)).Command;

    /// <summary>The first paragraph of its opening comment.</summary>
    public string Description =>
        string.Join(' ', Read(path).Split('\n').TakeWhile(line => line is ['#', ' ', ..]).Select(line => line[2..]));

    /// <summary>
    /// The YAML file first, then its data with their credits and any published values, by relative path.
    /// </summary>
    public IReadOnlyList<(string Path, string Text)> Files(string fileName)
    {
        string text = Read(path);
        string[] data = [.. DataPath().Matches(text).Select(match => match.Groups[1].Value).Distinct()];
        string[] companions =
            [.. data, .. data.Length > 0 ? ["data/README.md"] : (string[])[], $"published/{Name}.csv"];
        text = DataPath().Replace(text, "$1").Replace($" {Name}.yaml", $" {fileName}", StringComparison.Ordinal);
        return
        [
            (fileName, text),
            .. companions.Where(Resources.ContainsKey).Select(companion => (companion, Read(companion))),
        ];
    }

    private static string Read(string path)
    {
        using var reader = new StreamReader(typeof(Example).Assembly.GetManifestResourceStream(Resources[path])!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"\.\./(data/[\w.-]+\w)")]
    private static partial Regex DataPath();
}
