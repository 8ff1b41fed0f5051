using System.CommandLine;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Designs;
using SimFarm.SimRunner.Designing;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Commands;

internal static class DesignCommand
{
    public static Subcommand Create()
    {
        var file = new Argument<string?>("PLAN.yaml") { Description = "A plan file.", Arity = ArgumentArity.ZeroOrOne };
        var format = new Option<string>("--format")
        {
            Description = "What to print. JSON and CSV hold every feasible plan.",
            DefaultValueFactory = _ => "text",
        };
        format.AcceptOnlyFromAmong("text", "json", "csv");
        var top = new Option<int>("--top")
        {
            Description = "How many plans the text and the report list for each prior.",
            HelpName = "N",
            DefaultValueFactory = _ => 10,
        };
        var report = new ReportOption("design", file);
        var command = new Subcommand(
            "design",
            "Rank censoring plans by how much they will tell.",
            "simfarm design plan.yaml",
            "simfarm design plan.yaml --report",
            "simfarm design plan.yaml --format csv > plans.csv") { file, format, top, report.Option };
        command.SetAction(parsed =>
        {
            int shown = parsed.GetValue(top) is > 0 and var count
                ? count
                : throw new InputException("--top must be at least 1.");
            DesignRequest plan = DesignReader.Read(
                report.Input(parsed) ?? throw new InputException("design needs a plan file: simfarm design plan.yaml"));
            ConsoleNotes.Note(plan.Notes);
            if (plan is ModelDesignFile ofModel)
            {
                var advice = new ModelAdvice(ofModel, shown);
                Run(advice, parsed.GetRequiredValue(format), report.PagePath(parsed, plan.Name));
            }
            else
            {
                Run((DesignFile)plan, parsed.GetRequiredValue(format), shown, report.PagePath(parsed, plan.Name));
            }
        });
        return command;
    }

    private static void Run(ModelAdvice advice, string format, string? page)
    {
        if (format == "text")
        {
            TableWriter.Print(advice.Write);
        }
        else
        {
            ConsoleNotes.Note(advice.Remarks);
            Print(advice.Facts, format);
        }

        if (page is not null)
        {
            ReportOption.Save(ModelDesignPage.Build(advice), page);
        }
    }

    private static void Run(DesignFile plan, string format, int top, string? page)
    {
        var advice = DesignAdvice.On(plan);
        if (format == "text")
        {
            TableWriter.Print(output => new DesignTables(advice, top).Write(output));
        }
        else
        {
            ConsoleNotes.Note(advice.Remarks);
            Print(DesignRecords.Of(advice), format);
        }

        if (page is not null)
        {
            ReportOption.Save(DesignPage.Build(advice, top), page);
        }
    }

    private static void Print(DesignFacts facts, string format)
    {
        using Stream output = Console.OpenStandardOutput();
        Action<DesignFacts, Stream> write = format == "json" ? DesignRecords.WriteJson : DesignRecords.WriteCsv;
        write(facts, output);
    }
}
