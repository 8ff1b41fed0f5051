using System.CommandLine;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Audit;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Commands;

internal static class AuditCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var folder = StudyOptions.Folder();
        var published = new Argument<string>("PUBLISHED.csv")
        {
            Description = "Columns named as in summary.csv say what each number is; `measure` and `value` give it.",
        };
        var printing = new PrintOptions();
        var replications = new Option<long?>("--replications")
        {
            Description = "Behind the published values, where the file does not say. Default: as many as ours.",
            HelpName = "N",
        };
        Option<string> reference = TableOptions.Reference();
        var flagged = new Option<bool>("--flagged") { Description = "List only the values that do not hold." };
        var brief = new Option<bool>("--brief") { Description = "Print only how many values got each verdict." };
        var command = new Subcommand(
            "audit",
            "Compare published values with a study's results.",
            "simfarm audit results/patel-2016 scenarios/published/patel-2016.csv",
            "simfarm audit results/study other-seed/summary.csv --brief")
        {
            folder, published, replications, reference, flagged, brief,
        };
        printing.AddTo(command);
        command.SetAction(parsed =>
        {
            Printout printout = printing.Read(parsed, parsed.GetRequiredValue(published));
            long? count = parsed.GetValue(replications) is not < 1
                ? parsed.GetValue(replications)
                : throw new InputException("--replications must be at least 1.");
            var results = StudyOptions.OpenResults(parsed.GetRequiredValue(folder), methods);
            IReadOnlyList<SummaryRow> rows = StudyFindings.Rows(results);
            var dimensions = new Dimensions(rows);
            var file = new PublishedFile(TextTable.Read(parsed.GetRequiredValue(published)), dimensions);
            ConsoleNotes.Warn(file.Notes);
            if (file.Values.Exists(value => value.Measure == Measure.Efficiency))
            {
                rows = StudyFindings.Of(results).WithEfficiencies(parsed.GetValue(reference)).Rows;
            }

            List<Judgement> all = Auditor.Judge(file, new Matcher(file, rows, dimensions), count);
            List<Judgement> shown = all.FindAll(one => !parsed.GetValue(flagged) || one.IsFlagged);
            if (parsed.GetValue(brief))
            {
                printout.Print([AuditTables.Tally(all, printout.IsData)]);
            }
            else if (printout.IsData)
            {
                printout.Print(output => AuditTables.WriteCsv(shown, file, output));
            }
            else
            {
                // A terminal shows the end, and a document the beginning.
                List<Table> tables = [.. AuditTables.SideBySide(shown, dimensions)];
                tables.Insert(printout.Format == "text" ? tables.Count : 0, AuditTables.Tally(all, isCsv: false));
                printout.Print(tables);
            }
        });
        return command;
    }
}
