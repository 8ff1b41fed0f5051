using System.CommandLine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Pages;

namespace SimFarm.SimRunner.Commands;

/// <summary>
/// The --report of a command that reads one file. Its value may be left out, and so it can take that file's.
/// </summary>
/// <param name="command">Ends the page's default name.</param>
internal sealed class ReportOption(string command, Argument<string?> file)
{
    public Option<string?> Option { get; } = new("--report")
    {
        Description = $"Also write a page with plots, by default to <name>-{command}.html.",
        HelpName = "PAGE.html",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static void Save(Page page, string path)
    {
        PageFiles.Save(page, path);
        Console.Error.WriteLine($"Wrote {path}");
    }

    /// <summary>The file to read, also in 'fit --report analysis.yaml'.</summary>
    public string? Input(ParseResult parsed) => parsed.GetValue(file) ?? parsed.GetValue(Option);

    /// <summary>Null if no report is wanted.</summary>
    public string? PagePath(ParseResult parsed, string title)
    {
        if (parsed.GetResult(Option) is null)
        {
            return null;
        }

        string? given = parsed.GetValue(file) is null ? null : parsed.GetValue(Option);
        string name = $"{Wording.FileName(title)}-{command}.html".TrimStart('-');
        string path = given is null || Directory.Exists(given) ? Path.Combine(given ?? "", name) : given;
        PageFiles.CheckName(path);
        return path;
    }
}
