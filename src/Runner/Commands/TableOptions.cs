using System.CommandLine;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Commands;

/// <summary>The options that shape a table, which `table` and `summarize` share.</summary>
internal sealed class TableOptions
{
    private readonly Option<string[]> measures = List(
        "--measures",
        "Such as mean,mse,failure_rate; `simfarm list measures` has the others. "
            + "Default: the study's, or bias,mse,ail,cp.");
    private readonly Option<string> reference = Reference();
    private readonly Option<bool> ranks = new("--ranks")
    {
        Description = "Rank the estimators by each measure, and add up the ranks. Default measures: mae,mse,mre.",
    };

    private readonly Option<string[]> rows = List(
        "--rows", "What runs down the side: column names, or theta, plan, estimator, measure.");
    private readonly Option<string[]> columns = List("--columns", "What runs across, outermost first.");
    private readonly Option<string[]> split = List("--split", "A table for each value of these.");
    private readonly Option<string[]> where = Where();
    private readonly Option<string[]> best = List(
        "--best",
        "The measures whose best value is marked, or none. Default: the errors and the lengths.");
    private readonly Option<bool> stack = new("--stack")
    {
        Description = "Set the measures in one cell, as the mean over (MSE). Default measures: mean,mse,ail,cp.",
    };

    private readonly Option<bool> errors =
        new("--mcse") { Description = "Show Monte Carlo standard errors in brackets." };
    private readonly Option<int?> digits = new("--digits")
    {
        Description = "A fixed number of decimals. By default the Monte Carlo error decides.",
        HelpName = "N",
    };

    public PrintOptions Printing { get; } = new();

    public IEnumerable<Option> All =>
        [measures, reference, ranks, rows, columns, split, where, best, stack, errors, digits, .. Printing.All];

    public static Option<string> Reference() => new("--reference")
    {
        Description = "The estimator that efficiencies are relative to, such as mle or gibbs,vague,squared. "
            + "Default: the study's, or the first.",
        HelpName = "METHOD",
    };

    public static Option<string[]> Where() => new("--where")
    {
        Description = "Keep some results: n=50,80 or method!=gibbs or \"s>=40\". May be repeated.",
        HelpName = "CONDITION",
    };

    public static Option<string[]> List(string name, string description) =>
        new(name) { Description = description, HelpName = "A,B" };

    public static List<string> Items(ParseResult parsed, Option<string[]> option) =>
        [.. (parsed.GetValue(option) ?? []).SelectMany(Filter.Items)];

    /// <summary>Whether the user asked for nothing about the table's shape.</summary>
    public bool IsPlain(ParseResult parsed) => All.Except([Printing.Format, Printing.Out, errors, reference])
        .All(option => !PrintOptions.IsGiven(parsed, option));

    public string? ReferenceIn(ParseResult parsed) => parsed.GetValue(reference);

    public TableChoices Choices(ParseResult parsed)
    {
        return Printing.Choices(parsed) with
        {
            Measures = Given(measures),
            Reference = ReferenceIn(parsed),
            Ranks = PrintOptions.Flag(parsed, ranks),
            Rows = Given(rows),
            Columns = Given(columns),
            Split = Given(split),
            Where = parsed.GetValue(where) is [_, ..] conditions ? conditions : null,
            Best = Given(best),
            Stack = PrintOptions.Flag(parsed, stack),
            Mcse = PrintOptions.Flag(parsed, errors),
            Digits = parsed.GetValue(digits) is not (< 0 or > TableChoices.MostDigits)
                ? parsed.GetValue(digits)
                : throw new InputException($"--digits must be from 0 to {TableChoices.MostDigits}."),
        };

        List<string>? Given(Option<string[]> option) => Items(parsed, option) is [_, ..] items ? items : null;
    }

    /// <param name="usual">What the options that are not given default to.</param>
    public void Print(ParseResult parsed, Printout printout, Findings findings, TableRequest usual) =>
        printout.Print(printout.IsData && parsed.GetValue(stack)
            ? throw new InputException($"{stack.Name} does not apply to the format {printout.Format}.")
            : ChosenTables.Build(findings, Choices(parsed), usual with { Flat = printout.IsData }));
}
