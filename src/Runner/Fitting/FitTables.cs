using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Fitting;

/// <summary>The findings as tables, for the terminal and the report.</summary>
internal sealed class FitTables(FitFindings findings)
{
    public const int LogLikelihoodDecimals = 5;
    public const string NoKs = "The K-S test needs complete data and a continuous family.";

    private const int Digits = 6, MostColumns = 6;
    private const string OpenInterval =
        "The interval is open: on that side, the likelihood never falls far enough to give a limit.";
    private const string NoChiSquare = "The chi-square test needs a discrete family, and enough classes.";

    private bool ComparesFamilies => findings.Families.Count > 1;

    public IEnumerable<string> Opening => [$"{findings.Analysis.Name}, {findings.DataSummary}.", findings.RangeSummary];

    public List<Table> All() =>
    [
        Goodness(), .. MeasureTables.Of(findings), .. PartTables.Of(findings), .. Estimates(predictions: false),
        .. Estimates(predictions: true), .. Sampling(), .. SweepTables.Of(findings),
    ];

    /// <summary>For a manuscript, with the Greek names of targets and parameters as letters.</summary>
    public static Table WithSymbols(Table table) => table with
    {
        Rows = [.. table.Rows.Select(row => row with
        {
            Labels = [.. row.Labels.Zip(
                table.Side, (label, side) => side is "target" or "parameter" ? Wording.Symbols(label) : label)],
        })],
    };

    public static void Write(FitFindings findings, TextWriter output)
    {
        var tables = new FitTables(findings);
        tables.Opening.Select(Wording.Printable).ToList().ForEach(output.WriteLine);
        output.WriteLine();
        TableWriter.Write(tables.All(), TableFormat.Text, output);
    }

    /// <summary>Null for an ordinary estimate.</summary>
    public static string? Sentence(OutcomeWords words, Status status, Reason reason) =>
        words.Explain(status, reason) is not { } why ? null
        : status == Status.Ok ? $"There is no standard error: {why}."
        : $"{status.Name()}: {why}.";

    public Table Goodness()
    {
        double? lowest = findings.Families[0].Aic;
        List<(string Heading, Func<FamilyFit, string> Text, string? WhyNot)> measures =
            [("AIC", fit => Fixed(fit.Aic, 3), null)];
        if (ComparesFamilies)
        {
            measures.Add(("ΔAIC", fit => Fixed(fit.Aic - lowest, 3), null));
        }

        measures.Add(("BIC", fit => Fixed(fit.Bic, 3), null));
        bool isTested = findings.Families.Any(fit => fit.Test is not null);
        if (isTested)
        {
            measures.AddRange(
                ("K-S", fit => Fixed(fit.Test?.Distance, 6), NoKs), ("p", fit => Number(fit.Test?.PValue), NoKs));
        }

        if (findings.Families.Any(fit => fit.Frequencies?.PValue is not null))
        {
            measures.AddRange(
                ("chi-square", fit => Fixed(fit.Frequencies?.Statistic, 4), NoChiSquare),
                ("df", fit => Fixed(fit.Frequencies?.Degrees, 0), NoChiSquare),
                ("p", fit => Number(fit.Frequencies?.PValue), NoChiSquare));
        }

        return new Table(
            $"Goodness of fit at the maximum likelihood{(ComparesFamilies ? ", lowest AIC first" : "")}.",
            ["family"],
            [new("parameters"), new("log-likelihood"), .. measures.Select(measure => new Column(measure.Heading))],
            [.. findings.Families.Select(fit => new Row(
                [fit.Model.Name],
                [
                    new($"{fit.Model.Parameters.Count}"),
                    new(Fixed(fit.LogLikelihood, LogLikelihoodDecimals)) { Notes = Notes(fit) },
                    .. measures.Select(
                        measure => Explained(measure.Text(fit), fit.Aic is null ? null : measure.WhyNot)),
                ]))])
        {
            Remarks = Notes(
                isTested ? "The K-S p-value takes the parameters as known, so it flatters a fitted family." : null,
                findings.Families.Any(fit => fit.Aic is null) ? "A family without a maximum has no measures." : null),
        };
    }

    /// <summary>Bayesian methods get a table of their own, since their columns are other ones.</summary>
    public IEnumerable<Table> Estimates(bool predictions) =>
        from result in Results(predictions)
        group result by result.Fit.IsBayesian into results
        orderby results.Key
        let noun = predictions ? "predictions" : "estimates"
        from table in Estimates([.. results], results.Key ? $"Bayes {noun}" : Wording.Capitalized(noun))
        select table;

    public IEnumerable<Table> Sampling()
    {
        List<Row> rows = [];
        foreach (MethodFit fit in findings.Methods)
        {
            string[] labels = [.. FamilyLabel(fit.Model.Name), fit.Method, fit.Prior ?? ""];
            rows.AddRange(fit.Model.Parameters.Zip(fit.Mixing, (parameter, mixing) => new Row(
                [.. labels, parameter.Name],
                [
                    new(Fixed(mixing?.RHat, 3))
                    {
                        Notes = mixing is null ? ["The chains stood still, so there is nothing to measure."]
                            : mixing.HasMixed ? [] : [Caution(MethodFit.Unmixed)],
                    },
                    new(Fixed(mixing?.EffectiveSize, 0)),
                    new(Fixed(mixing?.TailEffectiveSize, 0)),
                ])));
            if (fit.Result.EffectiveSize is { } size && double.IsFinite(size))
            {
                rows.Add(new Row([.. labels, "all"], [Entry.Blank, new(Fixed(size, 0)), Entry.Blank]));
            }
        }

        if (rows.Count > 0)
        {
            yield return new Table(
                "How well the samplers did.",
                [.. FamilyLabel("family"), "method", "prior", "parameter"],
                [new("R-hat"), new("effective size"), new("in the tails")],
                Grouped(rows))
            {
                Remarks =
                [
                    $"Chains should have an R-hat below {ChainDiagnostics.MaxRHat} "
                    + $"and sizes above {ChainDiagnostics.MinEffectiveSize}.",
                    .. Notes(HasBlanks(rows) ? "Importance sampling has no chains, and one size for all." : null),
                ],
            };
        }
    }

    public static string Fixed(double? value, int decimals) =>
        value is not { } number || !double.IsFinite(number) ? Entry.Absent
        : Math.Abs(number) >= 1e12 ? Number(number)
        : Wording.Fixed(number, decimals);

    public static string Number(double? value) => value switch
    {
        null or double.NaN => Entry.Absent,
        0 => "0",
        { } x when double.IsInfinity(x) => x > 0 ? "∞" : Wording.Signed("-∞"),
        { } x when Math.Abs(x) is >= 1e-4 and < 1e6 => Fixed(x, Digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(x)))),
        { } x => Wording.Scientific(x, Digits),
    };

    /// <summary>With a footnote, if the value does not exist.</summary>
    public static Entry Explained(string text, string? whyAbsent) =>
        new(text) { Notes = text == Entry.Absent ? Notes(whyAbsent) : [] };

    public static bool HasBlanks(IEnumerable<Row> rows) => rows.Any(row => row.Entries.Contains(Entry.Blank));

    private static string Caution(string warning) => $"Rests on {warning}.";

    private static string[] Notes(params string?[] sentences) => [.. sentences.OfType<string>()];

    public static string[] Notes(FamilyFit fit) =>
        Notes(Sentence(fit.Words, fit.Maximum.Status, fit.Maximum.Reason), fit.Warning);

    public static string[] Notes(MethodFit fit, Estimate estimate) => Notes(
        Sentence(fit.Words, estimate.Status, estimate.Reason),
        fit.Warning(estimate) is { } warning ? Caution(warning) : null,
        double.IsInfinity(estimate.Value) || double.IsInfinity(estimate.Upper) ? OpenInterval : null);

    /// <summary>Blanks the labels that repeat the row above.</summary>
    public static List<Row> Grouped(List<Row> rows) => [.. rows.Select((row, i) => row with
    {
        Repeated = i == 0 ? 0 : row.Labels.Zip(rows[i - 1].Labels).TakeWhile(pair => pair.First == pair.Second).Count(),
    })];

    private static Entry Cell(
        TargetResult result, Func<Output, bool> which, Func<Estimate, double> value, bool withNotes = true) =>
        result.Estimates.FirstOrDefault(estimate => which(estimate.Output)) is not { } found
            ? Entry.Blank
            : new(Number(value(found)))
            {
                Notes = withNotes ? Notes(result.Fit, found) : [],
            };

    private string[] FamilyLabel(string label) => ComparesFamilies ? [label] : [];

    private IEnumerable<TargetResult> Results(bool predictions) => findings.Families.SelectMany(family => family.Methods
        .SelectMany(fit => fit.Result.Estimates.Where(estimate => estimate.Output.Target.IsPrediction == predictions)
            .GroupBy(estimate => estimate.Output.Target.Text, (target, estimates) =>
                new TargetResult(fit, target, [.. estimates])))
        .GroupBy(result => result.Target)
        .SelectMany(target => target));

    private IEnumerable<Table> Estimates(List<TargetResult> results, string title)
    {
        bool isBayesian = results[0].Fit.IsBayesian;
        Output[] outputs = [.. results.SelectMany(result => result.Estimates).Select(estimate => estimate.Output)];
        List<(Column Column, Func<TargetResult, Entry> Entry)> columns = [];
        foreach (string? loss in outputs.Where(output => output.Interval is null)
            .Select(output => output.Loss?.Text).Distinct())
        {
            columns.Add((
                loss is null ? new("", "estimate") : new("loss", loss),
                result => Cell(result, output => output.Interval is null && output.Loss?.Text == loss, estimate =>
                    estimate.Value)));
        }

        // No frequentist prediction has a standard error, which is not worth a column.
        if (results.Exists(result => result.Deviation is not null || (result.WhyNoDeviation is not null
            && (isBayesian || !result.Estimates[0].Output.Target.IsPrediction))))
        {
            columns.Add((
                new("", isBayesian ? "SD" : "SE"),
                result => Explained(Number(result.Deviation), result.WhyNoDeviation)));
        }

        // That Wald's interval predicts nothing is not worth two columns.
        int points = columns.Count;
        string? NameOf(Output output) => OutcomeWords.Interval(output, findings.Analysis.Levels);
        foreach (string name in results.SelectMany(result => result.Estimates)
            .Where(estimate => !estimate.Output.Target.IsPrediction || estimate.Status != Status.NotApplicable)
            .Select(estimate => NameOf(estimate.Output)).OfType<string>().Distinct())
        {
            columns.Add((
                new(name, "lower"),
                result => Cell(result, o => NameOf(o) == name, e => e.Value, withNotes: false)));
            columns.Add((new(name, "upper"), result => Cell(result, o => NameOf(o) == name, e => e.Upper)));
        }

        string intervals = $"{Wording.Percents(findings.Analysis.Levels)} intervals.";
        return columns.Count == points ? [Lay($"{title}.", columns)]
            : columns.Count <= MostColumns ? [Lay($"{title} with {intervals}", columns)]
            : [Lay($"{title}.", columns[..points]), Lay($"Their {intervals}", columns[points..])];

        Table Lay(string caption, List<(Column Column, Func<TargetResult, Entry> Entry)> shown)
        {
            List<Row> rows = Grouped([
                .. from result in results
                   let entries = shown.ConvertAll(column => column.Entry(result))
                   where entries.Exists(entry => entry != Entry.Blank)
                   select new Row(
                       Labels(result.Fit.Model.Name, result.Target, result.Fit.Method, result.Fit.Prior ?? ""),
                       entries),
            ]);
            return new(
                caption, Labels("family", "target", "method", "prior"), [.. shown.Select(one => one.Column)], rows)
            {
                Remarks = Notes(HasBlanks(rows) ? "Blank: the method does not give that result." : null),
            };
        }

        string[] Labels(params string[] all) => all[(ComparesFamilies ? 0 : 1)..(isBayesian ? 4 : 3)];
    }

    /// <summary>What one method says of one target.</summary>
    private sealed record TargetResult(MethodFit Fit, string Target, IReadOnlyList<Estimate> Estimates)
    {
        public double? Deviation => Estimates.Max(estimate => estimate.Deviation);

        public string? WhyNoDeviation => Estimates.Select(Fit.WhyNoDeviation).FirstOrDefault(why => why is not null);
    }
}
