using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Analyses;

/// <summary>The families of `--family`: built-in ones by name, and those of any study, analysis or plan file.</summary>
internal static class FamilyOption
{
    public static readonly Place Place = new("--family");

    /// <returns>A list such as the key `family` takes, or null if there are none.</returns>
    public static ListNode? Read(IReadOnlyList<string>? words, List<string> notes) => words is { Count: > 0 }
        ? new([.. words.SelectMany(Split).SelectMany(one => IsPath(one.Text) ? InFile(one.Text, notes) : [one])], Place)
        : null;

    /// <summary>A file's name may have a comma in it.</summary>
    private static List<ScalarNode> Split(string word) =>
        File.Exists(word) ? [new(word, Place)] : Commas.Split(new(word, Place));

    /// <summary>No family's name has one of these, so a file never hides a built-in family.</summary>
    private static bool IsPath(string word) => word.AsSpan().ContainsAny(@"./\");

    private static IEnumerable<Node> InFile(string path, List<string> notes)
    {
        var document = YamlDocument.Read(path);
        Fields file = document.TopLevel(FileKind.AnyKeys, "the file");
        notes.AddRange(document.Notes);
        notes.AddRange(ModelSection.Keys.Prepend("fixed").Where(key => file[key] is not null).Select(
            key => file[key]!.Place.Note($"--family takes only the family of this file, and not its {key.Quoted()}.")));
        return file.Require("family").AsItems("families").Select(family => Named(family, path));
    }

    /// <summary>
    /// A typed family without a name gets the file's, so that those of several files can be compared.
    /// </summary>
    private static Node Named(Node family, string path) =>
        family is MapNode typed && typed.Entries.All(entry => entry.Key.Find(["name"]) is null)
            ? new MapNode(
                [.. typed.Entries, new(new("name", Place), new ScalarNode(CommonSettings.NameOfFile(path), Place))],
                typed.Place)
            : family;
}
