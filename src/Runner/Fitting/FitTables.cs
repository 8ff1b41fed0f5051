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
    private const int Digits = 6, MostColumns = 6;

    private bool ComparesFamilies => findings.Families.Count > 1;

    public static void Write(FitFindings findings, TextWriter output)
    {
        var tables = new FitTables(findings);
        output.WriteLine(Wording.Printable($"{findings.Analysis.Name}, {findings.DataSummary}."));
        output.WriteLine(findings.RangeSummary);
        output.WriteLine();
        TableWriter.Write(
            [tables.Goodness(), .. tables.Estimates(predictions: false), .. tables.Estimates(predictions: true),
                .. tables.Sampling()],
            TableFormat.Text,
            output);
    }

    public static string Sentence(Status status) => $"{status.Name()}: {status.Explanation()}.";

    public Table Goodness()
    {
        double? lowest = findings.Families[0].Aic;
        List<(string Heading, Func<FamilyFit, string> Text)> measures = [("AIC", fit => Fixed(fit.Aic, 3))];
        if (ComparesFamilies)
        {
            measures.Add(("ΔAIC", fit => Fixed(fit.Aic - lowest, 3)));
        }

        measures.Add(("BIC", fit => Fixed(fit.Bic, 3)));
        bool isTested = findings.Families.Any(fit => fit.Test is not null);
        if (isTested)
        {
            measures.AddRange(("K-S", fit => Fixed(fit.Test?.Distance, 6)), ("p", fit => Number(fit.Test?.PValue)));
        }

        return new Table(
            $"Goodness of fit at the maximum likelihood{(ComparesFamilies ? ", lowest AIC first" : "")}.",
            ["family"],
            [new("parameters"), new("log-likelihood"), .. measures.Select(measure => new Column(measure.Heading))],
            [.. findings.Families.Select(fit => new Row(
                [fit.Model.Name],
                [
                    new($"{fit.Model.Parameters.Count}"),
                    new(Fixed(fit.LogLikelihood, 5)) { Notes = Notes(fit.Maximum.Status, fit.Warning) },
                    .. measures.Select(measure => new Entry(measure.Text(fit))),
                ]))])
        {
            Remarks = isTested ? ["The K-S p-value takes the parameters as known, so it flatters a fitted family."] : [],
        };
    }

    /// <summary>Bayesian methods get a table of their own, since their columns are other ones.</summary>
    public IEnumerable<Table> Estimates(bool predictions) =>
        from line in Lines(predictions)
        group line by line.Fit.IsBayesian into lines
        orderby lines.Key
        let noun = predictions ? "predictions" : "estimates"
        from table in Estimates([.. lines], lines.Key ? $"Bayes {noun}" : Wording.Capitalized(noun))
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
                    new(Fixed(mixing?.RHat, 3)) { Notes = mixing is { HasMixed: true } ? [] : [Caution(MethodFit.Unmixed)] },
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
                ],
            };
        }
    }

    private static string Fixed(double? value, int decimals) => value is not { } number || !double.IsFinite(number) ? Entry.Absent
        : Math.Abs(number) >= 1e12 ? Number(number)
        : Wording.Fixed(number, decimals);

    private static string Number(double? value) => value switch
    {
        null or double.NaN => Entry.Absent,
        0 => "0",
        { } x when double.IsInfinity(x) => x > 0 ? "∞" : Wording.Signed("-∞"),
        { } x when Math.Abs(x) is >= 1e-4 and < 1e6 => Fixed(x, Digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(x)))),
        { } x => Wording.Scientific(x, Digits),
    };

    private static string Caution(string warning) => $"Rests on {warning}.";

    private static string[] Notes(Status status, string? more) =>
        [.. new[] { status == Status.Ok ? null : Sentence(status), more }.OfType<string>()];

    /// <summary>Blanks the labels that repeat the row above.</summary>
    private static List<Row> Grouped(List<Row> rows) => [.. rows.Select((row, i) => row with
    {
        Repeated = i == 0 ? 0 : row.Labels.Zip(rows[i - 1].Labels).TakeWhile(pair => pair.First == pair.Second).Count(),
    })];

    private static Entry Cell(Line line, Func<Output, bool> which, Func<Estimate, double> value, bool withNotes = true) =>
        line.Estimates.FirstOrDefault(estimate => which(estimate.Output)) is not { } found
            ? Entry.Blank
            : new(Number(value(found)))
            {
                Notes = withNotes ? Notes(found.Status, line.Fit.Warning(found) is { } warning ? Caution(warning) : null) : [],
            };

    private string[] FamilyLabel(string label) => ComparesFamilies ? [label] : [];

    private IEnumerable<Line> Lines(bool predictions) => findings.Families.SelectMany(family => family.Methods
        .SelectMany(fit => fit.Result.Estimates.Where(estimate => estimate.Output.Target.IsPrediction == predictions)
            .GroupBy(estimate => estimate.Output.Target.Text, (target, estimates) => new Line(fit, target, [.. estimates])))
        .GroupBy(line => line.Target)
        .SelectMany(target => target));

    private IEnumerable<Table> Estimates(List<Line> lines, string title)
    {
        bool isBayesian = lines[0].Fit.IsBayesian;
        Output[] outputs = [.. lines.SelectMany(line => line.Estimates).Select(estimate => estimate.Output)];
        List<(Column Column, Func<Line, Entry> Entry)> columns = [];
        foreach (string? loss in outputs.Where(output => output.Interval is null).Select(output => output.Loss?.Text).Distinct())
        {
            columns.Add((
                loss is null ? new("", "estimate") : new("loss", loss),
                line => Cell(line, output => output.Interval is null && output.Loss?.Text == loss, estimate => estimate.Value)));
        }

        if (lines.Exists(line => line.StandardError is not null))
        {
            columns.Add((new("", "SE"), line => line.StandardError is null ? Entry.Blank : new(Number(line.StandardError))));
        }

        // That Wald's interval predicts nothing is not worth two columns.
        int points = columns.Count;
        foreach (string name in lines.SelectMany(line => line.Estimates)
            .Where(estimate => !estimate.Output.Target.IsPrediction || estimate.Status != Status.NotApplicable)
            .Select(estimate => estimate.Output.Interval?.Name).OfType<string>().Distinct())
        {
            columns.Add((new(name, "lower"), line => Cell(line, o => o.Interval?.Name == name, e => e.Value, withNotes: false)));
            columns.Add((new(name, "upper"), line => Cell(line, o => o.Interval?.Name == name, e => e.Upper)));
        }

        string intervals = $"{Wording.Percent(findings.Analysis.Level)} intervals.";
        return columns.Count == points ? [Lay($"{title}.", columns)]
            : columns.Count <= MostColumns ? [Lay($"{title} with {intervals}", columns)]
            : [Lay($"{title}.", columns[..points]), Lay($"Their {intervals}", columns[points..])];

        Table Lay(string caption, List<(Column Column, Func<Line, Entry> Entry)> shown) => new(
            caption,
            Labels("family", "target", "method", "prior"),
            [.. shown.Select(column => column.Column)],
            Grouped(lines.ConvertAll(line => new Row(
                Labels(line.Fit.Model.Name, line.Target, line.Fit.Method, line.Fit.Prior ?? ""),
                [.. shown.Select(column => column.Entry(line))]))));

        string[] Labels(params string[] all) => all[(ComparesFamilies ? 0 : 1)..(isBayesian ? 4 : 3)];
    }

    /// <summary>What one method says of one target.</summary>
    private sealed record Line(MethodFit Fit, string Target, IReadOnlyList<Estimate> Estimates)
    {
        public double? StandardError => Fit.StandardError(Estimates[0]);
    }
}
