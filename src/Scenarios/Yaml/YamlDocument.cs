using System.Text;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Yaml;

/// <summary>A study, analysis or plan file, parsed but not yet understood.</summary>
internal sealed class YamlDocument
{
    private YamlDocument(string source, string fileName)
    {
        if (source.Length > Limits.YamlBytes)
        {
            throw new Place(fileName)
                .Error($"the file is larger than the limit of {Limits.YamlBytes / Limits.Megabyte} MB.");
        }

        Source = source;
        FileName = fileName;
        Node root = NodeBuilder.Build(source, fileName)
            ?? throw new Place(fileName).Error("the file is empty. 'simfarm new' writes one to start from.");
        Root = root as MapNode
            ?? throw root.Error(
                "expected settings such as 'family: weibull', one to a line, with a space after each colon.");
    }

    public string Source { get; }

    public string FileName { get; }

    public MapNode Root { get; }

    /// <summary>What the user should be told although the file is usable. Readers add to it.</summary>
    public List<string> Notes { get; } = [];

    public static YamlDocument Parse(string text, string fileName) => new(DecodedText.Tidy(text), fileName);

    public static YamlDocument Read(string path) => Decode(InputFile.ReadBytes(path, Limits.YamlBytes), path);

    public static YamlDocument Decode(byte[] bytes, string fileName)
    {
        DecodedText decoded = DecodedText.Decode(bytes, fileName);
        var document = new YamlDocument(decoded.Text, fileName);
        if (decoded.IsGuessed && document.Root.Scalars().FirstOrDefault(s => !Ascii.IsValid(s.Text)) is { } guess)
        {
            document.Notes.Add(guess.Place.Note(
                $"the file is not in UTF-8, so {guess.Text.Quoted()} is a guess. "
                + "If it is wrong, save the file as UTF-8."));
        }

        return document;
    }

    /// <summary>A key whose lines have all been commented out counts as absent.</summary>
    public Fields TopLevel(IReadOnlyList<string> keys, string what)
    {
        Fields fields = Fields.Of(Root, keys, what, allowEmpty: true);
        Notes.AddRange(Root.Entries
            .Where(entry => entry.Value.IsEmpty)
            .Select(entry => entry.Key.Place.Note($"{entry.Key.Text.Quoted()} has no value and is ignored.")));
        if (Root.Scalars().FirstOrDefault(HasDecimalComma) is { } number)
        {
            Notes.Add(number.Place.Note($"{number.Text.Quoted()} is read as one number, with a decimal comma."));
        }

        Notes.AddRange(WrittenByR.Notes(Root));
        return fields;
    }

    private static bool HasDecimalComma(ScalarNode scalar) =>
        scalar.Text.Contains(',') && NumberText.MarkShownBy(scalar.Text) == DecimalMark.Comma;
}
