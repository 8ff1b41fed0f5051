using System.CommandLine;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Designs;
using SimFarm.SimRunner.Designing;

namespace SimFarm.SimRunner.Commands;

internal static class DesignCommand
{
    public static Subcommand Create()
    {
        var file = new Argument<string?>("PLAN.yaml") { Description = "A plan file.", Arity = ArgumentArity.ZeroOrOne };
        var printing = new PrintOptions(hasJson: true);
        printing.Format.Description += " JSON and CSV hold every feasible plan.";
        var top = new Option<int>("--top")
        {
            Description = "How many plans the tables and the report list for each prior.",
            HelpName = "N",
            DefaultValueFactory = _ => 10,
        };
        var report = new ReportOption("design", file);
        var command = new Subcommand(
            "design",
            "Rank censoring plans by how much they will tell.",
            "simfarm design plan.yaml",
            "simfarm design plan.yaml --report",
            "simfarm design plan.yaml --out plans.csv") { file, top, report.Option };
        printing.AddTo(command);
        command.SetAction(parsed =>
        {
            int shown = parsed.GetValue(top) is > 0 and var count
                ? count
                : throw new InputException("--top must be at least 1.");
            Printout printout = printing.Read(parsed, report.Input(parsed));
            DesignRequest plan = DesignReader.Read(
                report.Input(parsed) ?? throw new InputException("design needs a plan file: simfarm design plan.yaml"));
            ConsoleNotes.Note(plan.Notes);
            if (plan is ModelDesignFile ofModel)
            {
                var advice = new ModelAdvice(ofModel, shown);
                Run(advice, printout, report.PagePath(parsed, plan.Name));
            }
            else
            {
                Run((DesignFile)plan, printout, shown, report.PagePath(parsed, plan.Name));
            }
        });
        return command;
    }

    private static void Run(ModelAdvice advice, Printout printout, string? page)
    {
        if (!printout.IsData)
        {
            printout.Print(
                advice.Write, advice.Tables, [advice.Opening], advice.Recommendations.Concat(advice.Remarks));
        }
        else
        {
            ConsoleNotes.Note(advice.Remarks);
            Print(advice.Facts, printout);
        }

        if (page is not null)
        {
            ReportOption.Save(ModelDesignPage.Build(advice), page);
        }
    }

    private static void Run(DesignFile plan, Printout printout, int top, string? page)
    {
        var advice = DesignAdvice.On(plan);
        if (!printout.IsData)
        {
            var tables = new DesignTables(advice, top);
            printout.Print(
                tables.Write,
                tables.Rankings.Concat(tables.Comparisons),
                [tables.Opening],
                tables.Recommendations.Concat(advice.Remarks));
        }
        else
        {
            ConsoleNotes.Note(advice.Remarks);
            Print(DesignRecords.Of(advice), printout);
        }

        if (page is not null)
        {
            ReportOption.Save(DesignPage.Build(advice, top), page);
        }
    }

    private static void Print(DesignFacts facts, Printout printout)
    {
        Action<DesignFacts, Stream> write =
            printout.Format == "json" ? DesignRecords.WriteJson : DesignRecords.WriteCsv;
        printout.PrintBytes(output => write(facts, output));
    }
}
