using System.CommandLine;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Analyses;
using SimFarm.SimRunner.Fitting;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Commands;

internal static class FitCommand
{
    private static readonly Dictionary<string, Action<Findings, TextWriter>> Formats = new()
    {
        ["text"] = FitTables.Write,
        ["json"] = FitRecords.WriteJson,
        ["csv"] = FitRecords.WriteCsv,
    };

    public static Subcommand Create(MethodCatalog methods)
    {
        var file = new Argument<string?>("FILE")
        {
            Description = "An analysis file, or a data file (CSV, TSV, plain numbers or xlsx).",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var families = new Option<string[]>("--family")
        {
            Description = "The family to fit. Several, repeated or with commas, are compared; 'all' is every built-in one.",
            HelpName = "NAME",
        };
        var format = new Option<string>("--format") { Description = "What to print.", DefaultValueFactory = _ => "text" };
        format.AcceptOnlyFromAmong([.. Formats.Keys]);
        var report = new Option<string?>("--report")
        {
            Description = "Also write a page with plots, by default to <name>-fit.html.",
            HelpName = "PAGE.html",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Subcommand(
            "fit",
            "Analyse real data: estimates, intervals, predictions and goodness of fit.",
            "simfarm fit times.csv --family weibull",
            "simfarm fit times.csv --family weibull,gamma,lognormal --report",
            "simfarm fit analysis.yaml --format json")
        {
            file, families, format, report,
        };
        command.SetAction(parsed =>
        {
            // In 'fit --report analysis.yaml' the option has taken the input file for its own value.
            var (input, page) =
                parsed.GetValue(file) is { } given ? (given, parsed.GetValue(report)) : (parsed.GetValue(report), null);
            Analysis analysis = AnalysisReader.Open(
                input ?? throw new InputException("fit needs an analysis file, or a data file with --family."),
                parsed.GetValue(families),
                methods);
            Run(analysis, Formats[parsed.GetRequiredValue(format)],
                parsed.GetResult(report) is null ? null : PagePath(page, analysis));
        });
        return command;
    }

    private static void Run(Analysis analysis, Action<Findings, TextWriter> write, string? page)
    {
        foreach (string note in analysis.Notes)
        {
            Console.Error.WriteLine($"note: {Wording.Printable(note)}");
        }

        var findings = Findings.Of(analysis);
        TableWriter.Print(output => write(findings, output));
        if (page is not null)
        {
            PageFiles.Save(FitPage.Build(findings), page);
            Console.Error.WriteLine($"Wrote {page}");
        }
    }

    private static string PagePath(string? given, Analysis analysis)
    {
        string name = $"{Wording.FileName(analysis.Name)}-fit.html".TrimStart('-');
        string path = given is null || Directory.Exists(given) ? Path.Combine(given ?? "", name) : given;
        PageFiles.CheckName(path);
        return path;
    }
}
