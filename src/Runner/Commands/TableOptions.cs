using System.CommandLine;
using SimFarm.Estimators;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Commands;

/// <summary>The options that shape a table, which `table` and `summarize` share.</summary>
internal sealed class TableOptions
{
    private const int NarrowestTable = 20;

    private readonly Option<string[]> measures = List(
        "--measures", "Such as mean,mse or median_bias,median_abs_error,median_length. Default: bias,mse,ail,cp.");
    private readonly Option<string[]> rows = List(
        "--rows", "What runs down the side: column names, or theta, plan, estimator, measure.");
    private readonly Option<string[]> columns = List("--columns", "What runs across, outermost first.");
    private readonly Option<string[]> split = List("--split", "A table for each value of these.");
    private readonly Option<string[]> where = Where();
    private readonly Option<string[]> best = List(
        "--best",
        "The measures whose best value is marked, or none. Default: mse,rmse,ail,median_abs_error,median_length.");
    private readonly Option<bool> errors =
        new("--mcse") { Description = "Show Monte Carlo standard errors in brackets." };
    private readonly Option<int?> digits = new("--digits")
    {
        Description = "A fixed number of decimals. By default the Monte Carlo error decides.",
        HelpName = "N",
    };

    private readonly Option<int?> width = new("--width")
    {
        Description = "Columns beyond this many characters continue in a further table.",
        HelpName = "N",
    };

    private readonly Option<string> format = Format();

    public IEnumerable<Option> All => [format, measures, rows, columns, split, where, best, errors, digits, width];

    public static Option<string> Format() => new("--format")
    {
        Description = "Default: text.",
        HelpName = "text|markdown|latex|csv",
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

    public static TableFormat ParseFormat(string? name) => name?.ToLowerInvariant() switch
    {
        null or "text" or "txt" => TableFormat.Text,
        "markdown" or "md" => TableFormat.Markdown,
        "latex" or "tex" => TableFormat.Latex,
        "csv" => TableFormat.Csv,
        _ => throw new InputException(
            $"--format: {name.Quoted()} is no format.{Spelling.Hint(name, ["text", "markdown", "latex", "csv"])}"),
    };

    /// <summary>Whether the user asked for CSV and for nothing else about the table.</summary>
    public bool IsPlainCsv(ParseResult parsed) => ParseFormat(parsed.GetValue(format)) == TableFormat.Csv
        && All.All(
            option => option == format || option == errors || parsed.GetResult(option) is null or { Implicit: true });

    /// <param name="parsed">The command line.</param>
    /// <param name="findings">The results to show.</param>
    /// <param name="usual">What the options that are not given default to.</param>
    public void Print(ParseResult parsed, Findings findings, TableRequest usual)
    {
        TableFormat chosen = ParseFormat(parsed.GetValue(format));
        var request = new TableRequest
        {
            Rows = Items(parsed, rows),
            Columns = Items(parsed, columns),
            Split = Items(parsed, split),
            Where = parsed.GetValue(where) ?? [],
            Measures = Items(parsed, measures) is { Count: > 0 } names
                ? names.ConvertAll(Measure.Parse)
                : usual.Measures,
            Ranked = Items(parsed, best) switch
            {
                [] => usual.Ranked,
                ["none"] => [],
                var ranked => ranked.ConvertAll(Rankable),
            },
            ShowErrors = parsed.GetValue(errors) || usual.ShowErrors,
            Decimals = parsed.GetValue(digits) is not (< 0 or > Digits.MostDecimals)
                ? parsed.GetValue(digits)
                : throw new InputException($"--digits must be from 0 to {Digits.MostDecimals}."),
            Flat = chosen == TableFormat.Csv,
        };
        int? limit = parsed.GetValue(width) is not < NarrowestTable
            ? parsed.GetValue(width)
            : throw new InputException($"--width must be at least {NarrowestTable}.");
        TableWriter.Print(new ResultTables(findings, request).Build(), chosen, limit);
    }

    private static Measure Rankable(string name) => Measure.Parse(name) is var measure
        && EstimatorRanking.Rankable.Contains(measure)
        ? measure
        : throw new InputException(
            $"--best: choose from {EstimatorRanking.Rankable.Select(known => known.Name).Listed()}, or none.");
}
