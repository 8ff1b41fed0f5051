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
        "--measures",
        "Such as mean,mse,mae; `simfarm list measures` has all. Default: the study's, or bias,mse,ail,cp.");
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

    public IEnumerable<Option> All =>
        [format, measures, reference, ranks, rows, columns, split, where, best, errors, digits, width];

    public static Option<string> Format() => new("--format")
    {
        Description = "Default: text.",
        HelpName = "text|markdown|latex|csv",
    };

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

    public static TableFormat ParseFormat(string? name) => name?.ToLowerInvariant() switch
    {
        null or "text" or "txt" => TableFormat.Text,
        "markdown" or "md" => TableFormat.Markdown,
        "latex" or "tex" => TableFormat.Latex,
        "csv" => TableFormat.Csv,
        _ => throw new InputException(
            $"--format: {name.Quoted()} is no format.{Spelling.Hint(name, ["text", "markdown", "latex", "csv"])}"),
    };

    /// <summary>Whether the user asked for CSV and for nothing else about the table's shape.</summary>
    public bool IsPlainCsv(ParseResult parsed) => ParseFormat(parsed.GetValue(format)) == TableFormat.Csv
        && All.Except([format, errors, reference]).All(option => !IsGiven(parsed, option));

    public string? ReferenceIn(ParseResult parsed) => parsed.GetValue(reference);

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
                : parsed.GetValue(ranks) ? RankTables.UsualMeasures(findings)
                : ReferenceIn(parsed) is null ? usual.Measures
                : [.. usual.Measures.Union([Measure.Efficiency])],
            Ranked = Items(parsed, best) switch
            {
                [] => usual.Ranked,
                ["none"] => [],
                var ranked => ranked.ConvertAll(name => Rankable(Measure.Parse(name), best)),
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
        TableWriter.Print(
            parsed.GetValue(ranks) ? Ranks(parsed, findings, request) : Values(parsed, findings, request),
            chosen,
            limit);
    }

    private static bool IsGiven(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    private List<Table> Values(ParseResult parsed, Findings findings, TableRequest request) => new ResultTables(
        request.Measures.Contains(Measure.Efficiency) ? findings.WithEfficiencies(ReferenceIn(parsed)) : findings,
        request).Build();

    private List<Table> Ranks(ParseResult parsed, Findings findings, TableRequest request)
    {
        if (Array.Find<Option>([rows, columns, best, errors, reference], one => IsGiven(parsed, one)) is { } other)
        {
            throw new InputException($"{other.Name} does not apply to a table of --ranks.");
        }

        List<Measure> ranked = [.. request.Measures.Select(measure => Rankable(measure, ranks))];
        return new RankTables(findings, request with { Measures = ranked }).Build();
    }

    private Measure Rankable(Measure measure, Option option) => EstimatorRanking.Rankable.Contains(measure)
        ? measure
        : throw new InputException(
            $"{option.Name}: choose from {EstimatorRanking.Rankable.Select(known => known.Name).Listed()}"
            + (option == best ? ", or none." : "."));
}
