using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>The single values that study and analysis files share.</summary>
internal static class CommonSettings
{
    public const ulong DefaultSeed = 1;
    public const double DefaultLevel = 0.95;

    private static readonly char[] NotInFolderNames = ['/', '\\', .. Path.GetInvalidFileNameChars()];

    public static ulong ReadSeed(Fields file) =>
        (ulong?)file["seed"]?.AsWhole("the seed", 0, ulong.MaxValue) ?? DefaultSeed;

    public static IReadOnlyList<double> ReadLevels(Fields file, List<string> notes) => file["level"] is { } node
        ? [.. node.AsNumberList("the level", Limits.ListedItems).ReadEach(item => ReadLevel(item, notes)).Distinct()]
        : [DefaultLevel];

    /// <summary>Always the name of one folder, so that it cannot lead out of the results folder.</summary>
    public static string ReadName(Node? node, YamlDocument document)
    {
        if (node is null)
        {
            return NameOfFile(document.FileName);
        }

        string name = node.AsLabel("the name");
        if (name is ['/' or '\\' or '~', ..] or [_, ':', '/' or '\\', ..]
            || name.Split('/', '\\').Any(part => part.Length > 0 && part.Trim('.', ' ').Length == 0))
        {
            throw node.Error(
                "the name becomes a folder within the results folder, so it cannot be a path. Use --out for that.");
        }

        string safe = WithoutSeparators(name);
        if (safe != name)
        {
            document.Notes.Add(node.Place.Note($"the name must suit a folder, so it becomes '{safe}'."));
        }

        return safe;
    }

    public static string NameOfFile(string path) =>
        Path.GetFileNameWithoutExtension(path) is var stem && stem.Trim('.', ' ').Length > 0
            ? WithoutSeparators(stem)
            : "study";

    /// <summary>0.95, 95% and 95 all mean the same.</summary>
    private static double ReadLevel(Node node, List<string> notes)
    {
        string text = node.AsScalar("the level").Text;
        double typed = node.AsNumber("the level");
        double level = typed is >= 50 and < 100 ? (double)((decimal)typed / 100) : typed;
        if (level is <= 0 or >= 1 || (level < 0.01 && text.EndsWith('%')))
        {
            throw node.Error($"the level must lie between 0 and 1, as in 0.95 or 95%, but is {text.Quoted()}.");
        }

        if (level < 0.5)
        {
            notes.Add(node.Place.Note(
                $"intervals will aim to cover only {100 * level:G10}% of the time. Did you mean {1 - level:G10}?"));
        }

        return level;
    }

    private static string WithoutSeparators(string name) => string.Join('-', name.Split(NotInFolderNames));
}
