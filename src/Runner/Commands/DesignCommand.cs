using System.CommandLine;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Designs;
using SimFarm.SimRunner.Designing;
using SimFarm.SimRunner.Reports.Pages;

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
            "simfarm design plan.yaml --out plans.csv") { file, top };
        printing.AddTo(command);
        report.AddTo(command);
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
                Run(advice, printout, report.Saver(parsed, plan.Name));
            }
            else
            {
                Run((DesignFile)plan, printout, shown, report.Saver(parsed, plan.Name));
            }
        });
        return command;
    }

    private static void Run(ModelAdvice advice, Printout printout, Action<Page>? save)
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

        save?.Invoke(ModelDesignPage.Build(advice));
    }

    private static void Run(DesignFile plan, Printout printout, int top, Action<Page>? save)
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

        save?.Invoke(DesignPage.Build(advice, top));
    }

    private static void Print(DesignFacts facts, Printout printout)
    {
        Action<DesignFacts, Stream> write =
            printout.Format == "json" ? DesignRecords.WriteJson : DesignRecords.WriteCsv;
        printout.PrintBytes(output => write(facts, output));
    }
}
