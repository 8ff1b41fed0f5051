using System.CommandLine;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Plans;
using SimFarm.SimRunner.Designing;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Pages;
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
        var report = new Option<string?>("--report")
        {
            Description = "Also write a page with plots, by default to <name>-design.html.",
            HelpName = "PAGE.html",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Subcommand(
            "design",
            "Rank censoring plans by how much they will tell.",
            "simfarm design plan.yaml",
            "simfarm design plan.yaml --report",
            "simfarm design plan.yaml --format csv > plans.csv") { file, format, top, report };
        command.SetAction(parsed =>
        {
            // In 'design --report plan.yaml' the option has taken the input file for its own value.
            var (input, page) = parsed.GetValue(file) is { } given
                ? (given, parsed.GetValue(report))
                : (parsed.GetValue(report), null);
            int shown = parsed.GetValue(top) is > 0 and var count ? count : throw new InputException("--top must be at least 1.");
            PlanFile plan = PlanReader.Read(
                input ?? throw new InputException("design needs a plan file: simfarm design plan.yaml"));
            Run(plan, parsed.GetRequiredValue(format), shown, parsed.GetResult(report) is null ? null : PagePath(page, plan));
        });
        return command;
    }

    private static void Run(PlanFile plan, string format, int top, string? page)
    {
        Tell(plan.Notes);
        var advice = Advice.On(plan);
        if (format == "text")
        {
            TableWriter.Print(output => new DesignTables(advice, top).Write(output));
        }
        else
        {
            Tell(advice.Remarks);
            using Stream output = Console.OpenStandardOutput();
            (format == "json" ? (Action<Advice, Stream>)DesignRecords.WriteJson : DesignRecords.WriteCsv)(advice, output);
        }

        if (page is not null)
        {
            PageFiles.Save(DesignPage.Build(advice, top), page);
            Console.Error.WriteLine($"Wrote {page}");
        }
    }

    private static void Tell(IEnumerable<string> notes)
    {
        foreach (string note in notes)
        {
            Console.Error.WriteLine($"note: {Wording.Printable(note)}");
        }
    }

    private static string PagePath(string? given, PlanFile plan)
    {
        string name = $"{Wording.FileName(plan.Name)}-design.html".TrimStart('-');
        string path = given is null || Directory.Exists(given) ? Path.Combine(given ?? "", name) : given;
        PageFiles.CheckName(path);
        return path;
    }
}
