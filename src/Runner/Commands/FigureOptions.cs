using System.CommandLine;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Reports.Pages;

namespace SimFarm.SimRunner.Commands;

/// <summary>The options by which a command saves its plots for a manuscript.</summary>
internal sealed class FigureOptions
{
    // In millimetres. The column and the page are those of most two-column journals.
    private const double Column = 84, PageWidth = 174, Narrowest = 60, Widest = 300;

    private static readonly (string Name, double Millimetres)[] Units =
        [("mm", 1), ("cm", 10), ("in", 25.4), ("pt", 25.4 / 72.27)];

    private readonly Option<string> folder = new("--figures")
    {
        Description = "Also save every plot in this folder, as figures for a paper.",
        HelpName = "FOLDER",
    };

    private readonly Option<string[]> formats = new("--figure-formats")
    {
        Description = "Some of pdf, png and svg, with commas. Default: all three.",
        HelpName = "LIST",
    };

    private readonly Option<string> width = new("--figure-width")
    {
        Description = "column (84 mm, one panel in each figure; the default), page (174 mm), "
            + "or a length such as 3.5in.",
        HelpName = "WIDTH",
    };

    public void AddTo(Command command) => Array.ForEach<Option>([folder, formats, width], command.Options.Add);

    /// <summary>Null if no figures are wanted.</summary>
    public FigureFiles? In(ParseResult parsed)
    {
        if (parsed.GetValue(folder) is not { } into)
        {
            return Array.Find<Option>([formats, width], option => parsed.GetResult(option) is not null) is { } lone
                ? throw new InputException($"{lone.Name} needs --figures FOLDER.")
                : null;
        }

        return into.Length == 0 || File.Exists(into)
            ? throw new InputException($"--figures: {into.Quoted()} is no folder.")
            : new(into, Formats(parsed.GetValue(formats) ?? []), Width(parsed.GetValue(width) ?? "column"));
    }

    private static IReadOnlyList<string> Formats(string[] lists)
    {
        string[] named =
            [.. lists.SelectMany(list => list.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries))];
        return named.Except(FigureFiles.AllFormats).FirstOrDefault() is { } unknown
            ? throw new InputException($"--figure-formats: {unknown.Quoted()} is not pdf, png or svg.")
            : named is [] ? FigureFiles.AllFormats : [.. named.Distinct()];
    }

    private static double Width(string typed)
    {
        string text = typed.Trim().ToLowerInvariant();
        var unit = Array.Find(Units, one => text.EndsWith(one.Name, StringComparison.Ordinal));
        double millimetres = text == "column" ? Column
            : text == "page" ? PageWidth
            : unit.Name is not null && NumberText.TryParse(text[..^unit.Name.Length].Trim(), out double number)
                ? number * unit.Millimetres
            : throw new InputException(
                $"--figure-width: {typed.Quoted()} is no width. "
                + "Write column, page, or a number with mm, cm, in or pt.");
        return millimetres is >= Narrowest and <= Widest
            ? millimetres
            : throw new InputException($"--figure-width must be from {Narrowest} to {Widest} mm, but is {typed}.");
    }
}
