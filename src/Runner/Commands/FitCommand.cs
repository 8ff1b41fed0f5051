using System.CommandLine;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Analyses;
using SimFarm.SimRunner.Fitting;
using SimFarm.SimRunner.Reports.Pages;

namespace SimFarm.SimRunner.Commands;

internal static class FitCommand
{
    private static readonly Dictionary<string, Writers> Formats = new()
    {
        ["text"] = new(FitTables.Write, CutTables.Write),
        ["json"] = new(FitRecords.WriteJson, CutRecords.WriteJson),
        ["csv"] = new(FitRecords.WriteCsv, CutRecords.WriteCsv),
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
            Description = "The family to fit: a built-in one, or a file that has one. "
                + "Several, repeated or with commas, are compared; 'all' is every continuous built-in one.",
            HelpName = "NAME",
        };
        var bootstrap = new Option<int?>("--bootstrap")
        {
            Description = "The number of resamples for p-values of K-S, W² and A² that allow for estimated parameters.",
            HelpName = "N",
        };
        var printing = new PrintOptions(hasJson: true);
        var report = new ReportOption("fit", file);
        var common = new StudyOptions(methods);
        var with = new ScriptOptions(methods);
        var command = new Subcommand(
            "fit",
            "Analyse real data: estimates, intervals, predictions and goodness of fit.",
            "simfarm fit times.csv --family weibull",
            "simfarm fit times.csv --family weibull,gamma,lognormal --report",
            "simfarm fit analysis.yaml --format json")
        {
            file, families, bootstrap, common.Threads,
        };
        printing.AddTo(command);
        with.AddTo(command);
        report.AddTo(command);
        command.SetAction(parsed =>
        {
            Printout printout = printing.Read(parsed, report.Input(parsed));
            using var scripts = with.Load(parsed, showsAll: true);
            Analysis analysis = AnalysisReader.Open(
                report.Input(parsed)
                    ?? throw new InputException("fit needs an analysis file, or a data file with --family."),
                parsed.GetValue(families),
                scripts.Methods);
            scripts.Review([.. analysis.Models.SelectMany(model => model.Estimators)]);
            (int fewest, int most) = (Bootstrap.Resamples.Minimum, Bootstrap.Resamples.Maximum);
            analysis = parsed.GetValue(bootstrap) is not { } count ? analysis
                : count >= fewest && count <= most ? analysis with { Bootstrap = count }
                : throw new InputException($"--bootstrap takes from {fewest} to {most:N0} resamples, not {count}.");
            Action<Page>? save = report.Saver(parsed, analysis.Name);
            Run(analysis, common.ThreadsIn(parsed), printout, save);
        });
        return command;
    }

    private static void Run(Analysis analysis, int threads, Printout printout, Action<Page>? save)
    {
        ConsoleNotes.Note(analysis.Notes);
        var findings = CutFindings.Of(analysis, threads);
        bool isCut = findings.Cuts.Count > 0;
        if (printout.IsData)
        {
            printout.Print(Write);
        }
        else
        {
            var whole = new FitTables(findings.Whole);
            printout.Print(
                Write,
                whole.All().Concat(isCut ? [CutTables.SideBySide(findings)] : []).Select(FitTables.WithSymbols),
                whole.Opening,
                CutTables.Samples(findings));
        }

        save?.Invoke(isCut ? CutTables.Page(findings) : FitPage.Build(findings.Whole));

        void Write(TextWriter output)
        {
            Writers write = Formats[printout.Format];
            if (isCut)
            {
                write.WithCuts(findings, output);
            }
            else
            {
                write.Plain(findings.Whole, output);
            }
        }
    }

    private sealed record Writers(Action<FitFindings, TextWriter> Plain, Action<CutFindings, TextWriter> WithCuts);
}
