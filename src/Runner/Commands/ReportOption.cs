using System.CommandLine;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Pages;

namespace SimFarm.SimRunner.Commands;

/// <summary>
/// The --report and --figures of a command that reads one file. The value of --report may be left out, and so it
/// can take that file's.
/// </summary>
/// <param name="command">Ends the page's default name.</param>
internal sealed class ReportOption(string command, Argument<string?> file)
{
    private readonly FigureOptions figures = new();
    private readonly Option<string?> option = new("--report")
    {
        Description = $"Also write a page with plots, by default to <name>-{command}.html.",
        HelpName = "PAGE.html",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public void AddTo(Command subcommand)
    {
        subcommand.Options.Add(option);
        figures.AddTo(subcommand);
    }

    /// <summary>The file to read, also in 'fit --report analysis.yaml'.</summary>
    public string? Input(ParseResult parsed) => parsed.GetValue(file) ?? parsed.GetValue(option);

    /// <summary>
    /// Checks the options at once, and gives what saves a page. Null if neither it nor figures are wanted.
    /// </summary>
    public Action<Page>? Saver(ParseResult parsed, string title)
    {
        (string? path, FigureFiles? files) = (PagePath(parsed, title), figures.In(parsed));
        return path is null && files is null ? null : page =>
        {
            if (path is not null)
            {
                PageFiles.Save(page, path);
                Console.Error.WriteLine($"Wrote {path}");
            }

            if (files is not null)
            {
                Console.Error.WriteLine(files.Save(page, Farm.DefaultThreads) is [.., var captions]
                    ? $"Wrote the figures to {files.Folder}, and listed them in {captions}"
                    : "There is nothing to plot, so no figures were written.");
            }
        };
    }

    private string? PagePath(ParseResult parsed, string title)
    {
        if (parsed.GetResult(option) is null)
        {
            return null;
        }

        string? given = parsed.GetValue(file) is null ? null : parsed.GetValue(option);
        string name = $"{Wording.FileName(title)}-{command}.html".TrimStart('-');
        string path = given is null || Directory.Exists(given) ? Path.Combine(given ?? "", name) : given;
        PageFiles.CheckName(path);
        return path;
    }
}
