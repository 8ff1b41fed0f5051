using System.CommandLine;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Descriptions;
using SimFarm.SimRunner.Describing;
using SimFarm.SimRunner.Reports.Pages;

namespace SimFarm.SimRunner.Commands;

internal static class DescribeCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var subject = new Argument<string?>("FAMILY")
        {
            Description = "A built-in family, or a file with a family or a model.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var values = new Argument<string[]>("NAME=VALUES")
        {
            Description = "The values of each parameter, which are crossed. "
                + "Default: the file's theta, or its estimate.",
        };
        var thetas = new Option<string[]>("--theta")
        {
            Description = "One more point, such as shape=2,scale=1. May be repeated.",
            HelpName = "VALUES",
        };
        Option<string[]> targets = TableOptions.List("--targets", "Further columns, such as \"moment(3),mrl(2)\".");
        var printing = new PrintOptions(hasJson: true);
        var report = new ReportOption("describe", subject);
        var command = new Subcommand(
            "describe",
            "Show a family's moments, quartiles and entropy, and plot its density and hazard.",
            "simfarm describe weibull shape=0.5,1,2 scale=1",
            "simfarm describe lomax --theta shape=3,scale=1 --theta shape=5,scale=2 --format latex",
            "simfarm describe study.yaml --report")
        {
            subject, values, thetas, targets,
        };
        printing.AddTo(command);
        report.AddTo(command);
        command.SetAction(parsed =>
        {
            Printout printout = printing.Read(parsed, report.Input(parsed));
            string[] crossed = parsed.GetValue(values) is [_, ..] words ? [string.Join(' ', words)] : [];
            Description description = DescriptionReader.Open(
                report.Input(parsed) ?? throw new InputException("describe needs the name of a family, or a file."),
                [.. crossed, .. parsed.GetValue(thetas) ?? []],
                parsed.GetValue(targets) ?? [],
                methods);
            Action<Page>? save = report.Saver(parsed, description.Name);
            ConsoleNotes.Note(description.Notes);
            var findings = LawFindings.Of(description);
            Print(findings, printout);
            save?.Invoke(LawPage.Build(findings));
        });
        return command;
    }

    private static void Print(LawFindings findings, Printout printout)
    {
        if (printout.IsData)
        {
            Action<LawFindings, TextWriter> write =
                printout.Format == "json" ? LawRecords.WriteJson : LawRecords.WriteCsv;
            printout.Print(output => write(findings, output));
        }
        else
        {
            printout.Print(LawTables.Build(findings));
        }
    }
}
