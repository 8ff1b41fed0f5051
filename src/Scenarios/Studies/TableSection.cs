using SimFarm.Estimators;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>
/// A study's `tables`: settings for all of them, and each table's own under its name. Nothing that is computed depends
/// on it, so it can be read without the rest of the file.
/// </summary>
internal sealed class TableSection
{
    public const string Key = "tables";

    public static readonly IReadOnlyList<string> Settings =
    [
        "format", "measures", "reference", "ranks", "rows", "columns", "split", "where", "best", "stack", "mcse",
        "digits", "caption", "label", "headings", "width", "landscape", "longtable",
    ];

    public static readonly IReadOnlyList<string> Formats = ["latex", "docx", "markdown", "text", "csv"];

    private readonly YamlDocument document;

    private TableSection(YamlDocument document)
    {
        this.document = document;
        Fields file = FileKind.Study.Read(document, fields => fields, _ => { });
        StudyName = CommonSettings.ReadName(file["name"], document);
        Tables = file[Key] is { } node ? Read(node) : [new() { Name = Key, Place = new Place(File) }];
    }

    public string File => document.FileName;

    public string StudyName { get; }

    /// <summary>Without the section, the usual tables.</summary>
    public IReadOnlyList<TableChoices> Tables { get; }

    public static TableSection Open(string path) => new(YamlDocument.Read(path));

    public static List<TableChoices> Read(Node node)
    {
        var entries = node.AsMap($"'{Key}'").Entries.ToLookup(entry => entry.Key.Find(Settings) is not null);
        if (entries[true].FirstOrDefault(
            entry => entry.Value is MapNode && entry.Key.Find(["where", "headings"]) is null) is { Key: { } taken })
        {
            throw taken.Error($"{taken.Text.Quoted()} is a setting, so a table needs another name.");
        }

        Fields forAll = Fields.Of(new MapNode([.. entries[true]], node.Place), Settings, $"'{Key}'");
        TableChoices shared = Choices(forAll) with { Name = Key };
        List<TableChoices> tables = [];
        foreach (MapEntry entry in entries[false])
        {
            tables.Add(Named(entry).Over(shared));
            if (tables.SkipLast(1).Any(other => other.Name.Equals(tables[^1].Name, StringComparison.OrdinalIgnoreCase)))
            {
                throw entry.Key.Error($"two tables are named {tables[^1].Name.Quoted()}.");
            }
        }

        return tables.Count > 1 && forAll["label"] is { } label
            ? throw label.Error("each table needs a 'label' of its own.")
            : tables.Count > 0 ? tables : [shared];
    }

    /// <summary>Whether the other text says the same as this file, but for its tables.</summary>
    public bool IsOfStudy(string text)
    {
        return Words(document).SequenceEqual(Words(YamlDocument.Parse(text, File)));

        static IEnumerable<string> Words(YamlDocument one) => one.Root.Entries
            .Where(entry => !entry.Key.Spells(Key)).OrderBy(entry => entry.Key.Text, StringComparer.Ordinal)
            .SelectMany(entry => entry.Value.Scalars().Prepend(entry.Key)).Select(scalar => scalar.Text);
    }

    private static TableChoices Named(MapEntry entry)
    {
        string name = entry.Key.AsLabel("a table's name");
        if (entry.Value is not (MapNode or ListNode { Items: [] } or { IsEmpty: true }))
        {
            throw entry.Key.Error($"{name.Quoted()} is no setting of tables, nor a table with settings under it."
                + entry.Key.Hint(Settings));
        }

        if (!name.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_'))
        {
            throw entry.Key.Error("a table's name becomes that of a file, so use only letters, digits, - and _.");
        }

        TableChoices own =
            entry.Value.IsEmpty ? new() : Choices(Fields.Of(entry.Value, Settings, $"table {name.Quoted()}"));
        return own with { Name = name, Place = entry.Key.Place };
    }

    private static TableChoices Choices(Fields table)
    {
        return new()
        {
            Place = table.Place,
            Formats = List("format", item => item.AsOneOf(Formats, "format")),
            Measures = List("measures", Measure),
            Reference = List("reference", Word) is { } parts ? string.Join(',', parts) : null,
            Ranks = Truth("ranks"),
            Rows = List("rows", Word),
            Columns = List("columns", Word),
            Split = List("split", Word),
            Where = table["where"] is { } conditions ? Conditions(conditions) : null,
            Best = List("best", item => Word(item) == "none" ? "none" : Measure(item)),
            Stack = Truth("stack"),
            Mcse = Truth("mcse"),
            Digits = (int?)table["digits"]?.AsWhole("'digits'", 0, TableChoices.MostDigits),
            Caption = table["caption"]?.AsScalar("a caption").Verbatim.Trim(),
            Label = table["label"] is not { } label ? null
                : TableChoices.IsLabel(Word(label)) ? Word(label)
                : throw label.Error($"a label {TableChoices.LabelRule}"),
            Headings = [.. (table["headings"]?.AsMap("'headings'").Entries ?? []).Select(
                entry => KeyValuePair.Create(entry.Key.Verbatim, entry.Value.AsLabel("a heading")))],
            Width = (int?)table["width"]?.AsWhole("'width'", TableChoices.LeastWidth, int.MaxValue),
            Landscape = Truth("landscape"),
            Longtable = Truth("longtable"),
        };

        List<string>? List(string key, Func<Node, string> read) =>
            table[key]?.AsItems($"'{key}'").Select(read).Distinct().ToList();

        bool? Truth(string key) => table[key]?.AsTruth($"'{key}'");
    }

    private static string Word(Node node) => node.AsScalar("a name").Text;

    private static string Measure(Node node) => TableChoices.IsFailureRate(Word(node))
        ? TableChoices.FailureRate
        : MeasureCatalog.Find(Word(node))?.Name
            ?? node.AsOneOf([.. MeasureCatalog.All.Select(one => one.Name), TableChoices.FailureRate], "measure");

    /// <summary>As {n: [50, 80]} or as on the command line. In [n=50,80], YAML sees 80 as a further item.</summary>
    private static List<string> Conditions(Node node)
    {
        if (node is MapNode map)
        {
            return [.. map.Entries.Select(
                one => $"{one.Key.Text}={string.Join(',', one.Value.OneOrMany().Select(Word))}")];
        }

        List<string> conditions = [];
        foreach (string item in node.OneOrMany().Select(Word))
        {
            if (conditions.Count > 0 && !item.AsSpan().ContainsAny('=', '<', '>'))
            {
                conditions[^1] += $",{item}";
            }
            else
            {
                conditions.Add(item);
            }
        }

        return conditions;
    }
}
