using System.CommandLine;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Outside;

namespace SimFarm.SimRunner.Commands;

internal static class SummarizeCommand
{
    private static readonly Measure[] Usual =
        [Measure.Bias, Measure.EmpiricalSe, Measure.ModelSe, Measure.Mse, Measure.Ail, Measure.Cp];

    public static Subcommand Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "CSV, TSV, xlsx or Parquet, with a line per replication and method.",
        };
        Option<string> estimate = Column("--estimate", "The point estimates.");
        Option<string> error =
            Column("--se", "Their standard errors, which give normal intervals unless there are limits.");
        Option<string> lower = Column("--lower", "The intervals' lower limits.");
        Option<string> upper = Column("--upper", "The intervals' upper limits.");
        var truth =
            new Option<string>("--truth") { Description = "The true value, or its column.", HelpName = "VALUE|COL" };
        var by = TableOptions.List("--by", "The columns whose values make a group, such as method,n.");
        var method = TableOptions.List(
            "--method", "Those that name the estimator. Default: method, estimator, model, prior, loss.");
        Option<string> id = Column("--id", "The replication's number. With it, estimators are compared in pairs.");
        var level =
            new Option<double>("--level") { Description = "Of the intervals.", DefaultValueFactory = _ => 0.95 };
        var table = new TableOptions();
        estimate.Required = truth.Required = by.AllowMultipleArgumentsPerToken = true;
        var command = new Subcommand(
            "summarize",
            "Measure the per-replication estimates of another program.",
            "simfarm summarize estimates.csv --estimate b --se se --truth 0.5 --by method,n",
            "simfarm summarize fits.parquet --estimate est --lower lo --upper hi --truth theta --by "
                + "method,theta --format csv")
        {
            file, estimate, error, lower, upper, truth, by, method, id, level,
        };
        command.Aliases.Add("summarise");
        table.All.ToList().ForEach(command.Add);
        command.SetAction(parsed =>
        {
            double nominal = parsed.GetValue(level) is > 0 and < 1 and var given
                ? given
                : throw new InputException("--level must lie between 0 and 1, such as 0.95.");
            var columns = new EstimateColumns(
                parsed.GetRequiredValue(estimate), parsed.GetRequiredValue(truth), nominal)
            {
                StandardError = parsed.GetValue(error),
                Lower = parsed.GetValue(lower),
                Upper = parsed.GetValue(upper),
                By = TableOptions.Items(parsed, by),
                Method = TableOptions.Items(parsed, method),
                Id = parsed.GetValue(id),
            };
            Printout printout = table.Printing.Read(parsed, parsed.GetRequiredValue(file));
            var estimates = EstimateFile.Open(parsed.GetRequiredValue(file));
            var study = new OutsideStudy(estimates, columns);
            ConsoleNotes.Warn(estimates.Notes);
            if (printout.IsData && table.IsPlain(parsed))
            {
                printout.Print(output => study.WriteCsv(output, table.ReferenceIn(parsed)));
            }
            else
            {
                var usual = new TableRequest { Measures = [.. Usual.Intersect(study.Available)], AddsMedians = true };
                table.Print(parsed, printout, study.ToFindings(), usual);
            }
        });
        return command;
    }

    private static Option<string> Column(string name, string description) =>
        new(name) { Description = description, HelpName = "COL" };
}
