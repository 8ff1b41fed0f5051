using System.CommandLine;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;

namespace SimFarm.SimRunner.Commands;

/// <summary>The options of every command that prints tables: their format, their words, and where they go.</summary>
/// <param name="hasJson">Whether the command has that format too.</param>
internal sealed class PrintOptions(bool hasJson = false)
{
    private readonly Option<string> caption = new("--caption")
    {
        Description = "Your own caption. With several tables, it stands before each one's usual caption.",
        HelpName = "TEXT",
    };

    private readonly Option<string> label = new("--label")
    {
        Description = "For \\ref in LaTeX. Several tables get -1, -2 and so on. Default: tab: and the file's name.",
        HelpName = "LABEL",
    };

    private readonly Option<string[]> headings = new("--heading")
    {
        Description = "Your own word for a name: ail=ACL, mle=ML or 'shape=$\\beta$'. May be repeated.",
        HelpName = "NAME=TEXT",
    };

    private readonly Option<int?> width = new("--width")
    {
        Description = "Columns beyond this many characters continue in a further table.",
        HelpName = "N",
    };

    private readonly Option<bool> landscape =
        new("--landscape") { Description = "Turn the tables sideways, in LaTeX and Word." };

    private readonly Option<bool> longtable =
        new("--longtable") { Description = "In LaTeX, tables that run on across pages in place of floats." };

    public Option<string> Format { get; } = new("--format")
    {
        Description = "Default: by the ending of --out, or else text.",
        HelpName = string.Join('|', Printout.Formats(hasJson)),
    };

    public Option<string> Out { get; } =
        new("--out", "-o") { Description = "Write this file in place of printing.", HelpName = "FILE" };

    public IEnumerable<Option> All => [Format, Out, caption, label, headings, width, landscape, longtable];

    public static bool? Flag(ParseResult parsed, Option<bool> option) =>
        IsGiven(parsed, option) ? parsed.GetValue(option) : null;

    public static bool IsGiven(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    public void AddTo(Command command) => All.ToList().ForEach(command.Add);

    public TableChoices Choices(ParseResult parsed) => new()
    {
        Caption = parsed.GetValue(caption),
        Label = parsed.GetValue(label) is var text && (text is null || TableChoices.IsLabel(text))
            ? text
            : throw new InputException($"--label {TableChoices.LabelRule}"),
        Headings = [.. (parsed.GetValue(headings) ?? []).Select(Heading)],
        Width = parsed.GetValue(width) is not < TableChoices.LeastWidth
            ? parsed.GetValue(width)
            : throw new InputException($"--width must be at least {TableChoices.LeastWidth}."),
        Landscape = Flag(parsed, landscape),
        Longtable = Flag(parsed, longtable),
    };

    /// <summary>To be called before the work, so that a slip costs none.</summary>
    /// <param name="inputs">The files or folder that the command reads. The first names the tables.</param>
    public Printout Read(ParseResult parsed, params string?[] inputs)
    {
        string? path = parsed.GetValue(Out);
        string format = Printout.FormatOf(parsed.GetValue(Format), path, hasJson);
        Option[] idle = format switch
        {
            "latex" => [],
            "docx" => [label, longtable],
            "text" or "markdown" => [label, longtable, landscape],
            _ => [label, longtable, landscape, caption, headings],
        };
        if (Array.Find(idle, option => IsGiven(parsed, option)) is { } other)
        {
            throw new InputException($"{other.Name} does not apply to the format {format}.");
        }

        Printout.CheckPath(path, format, inputs.OfType<string>());
        string name = Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(path ?? inputs[0] ?? ""));
        return new Printout(format, path, Choices(parsed) with { Name = name });
    }

    private static KeyValuePair<string, string> Heading(string typed) =>
        typed.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] name, [_, ..] own]
            ? new(name, own)
            : throw new InputException($"--heading: {typed.Quoted()} must be a name and your word for it: ail=ACL.");
}
