using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Fitting;

/// <summary>The cut samples and their fits side by side, for the terminal and the report.</summary>
internal static class CutTables
{
    /// <summary>The complete data's own tables come first.</summary>
    public static void Write(CutFindings findings, TextWriter output)
    {
        FitTables.Write(findings.Whole, output);
        foreach ((CutSample sample, FitFindings own) in findings.Cuts)
        {
            output.WriteLine();
            output.WriteLine(Wording.Printable(Title(sample, own)));
            foreach ((string name, string values) in Lines(sample))
            {
                output.WriteLine(Wording.Printable($"  {name}: {values}"));
            }
        }

        output.WriteLine();
        TableWriter.Write([SideBySide(findings)], TableFormat.Text, output);
    }

    public static Page Page(CutFindings findings)
    {
        Page page = FitPage.Build(findings.Whole);
        Section section = new("Samples cut from the data",
        [
            .. findings.Cuts.SelectMany(cut => (PageItem[])
                [new PageItem.Paragraph(Title(cut.Sample, cut.Findings)), new PageItem.Facts([.. Lines(cut.Sample)])]),
            new PageItem.Tabular(SideBySide(findings)),
        ]);
        return page with { Sections = [.. page.Sections.SkipLast(1), section, page.Sections[^1]] };
    }

    /// <summary>Each cut sample as one paragraph.</summary>
    public static IEnumerable<string> Samples(CutFindings findings) => findings.Cuts.Select(cut =>
        Title(cut.Sample, cut.Findings)
        + string.Concat(Lines(cut.Sample).Select(line => $" {Wording.Capitalized(line.Name)}: {line.Values}.")));

    private static string Title(CutSample sample, FitFindings findings) =>
        $"{sample.Name}, cut by {sample.Plan.AsTyped} with seed {sample.Seed}. {findings.DataSummary}.";

    private static IEnumerable<(string Name, string Values)> Lines(CutSample sample) =>
        sample.Groups.SelectMany(part => new CutListing(part).Lines());

    public static Table SideBySide(CutFindings findings)
    {
        // Every sample is asked the same questions, but ranks the families in its own order.
        string[] side = ["family", "target", "method", ""];
        int hidden = findings.Whole.Families.Count > 1 ? 0 : 1;
        List<Row> rows = [];
        foreach (string family in findings.Whole.Families.Select(fit => fit.Model.Name))
        {
            Line[][] columns = [.. findings.All.Select(
                one => Lines(one.Findings.Families.First(fit => fit.Model.Name == family)).ToArray())];
            foreach (var same in columns.SelectMany(
                (lines, column) => lines.Select(line => (Column: column, Line: line)))
                .GroupBy(cell => (cell.Line.Target, cell.Line.Method, cell.Line.What)).GroupBy(row => row.Key.Target)
                .SelectMany(target => target))
            {
                string[] labels = ((string[])[family, same.Key.Target, same.Key.Method, same.Key.What])[hidden..];
                rows.Add(new(labels, [.. columns.Select((_, column) =>
                    same.FirstOrDefault(cell => cell.Column == column).Line?.Entry ?? Entry.Blank)]));
            }
        }

        return new(
            $"The samples side by side, with {Wording.Percents(findings.Whole.Analysis.Levels)} intervals.",
            side[hidden..],
            [.. findings.All.Select(one => new Column(one.Name))],
            FitTables.Grouped(rows))
        {
            Remarks =
            [
                "A log-likelihood or AIC compares families on one sample. It does not compare samples."
                + (FitTables.HasBlanks(rows) ? " Blank: the method does not give that result for this sample." : ""),
            ],
        };
    }

    private static IEnumerable<Line> Lines(FamilyFit family) =>
    [
        .. family.Methods.SelectMany(fit => fit.Result.Estimates.SelectMany(estimate => Lines(fit, estimate))),
        new("log-likelihood", "", "", new(FitTables.Fixed(family.LogLikelihood, FitTables.LogLikelihoodDecimals))
        {
            Notes = FitTables.Notes(family),
        }),
        new("AIC", "", "", new(FitTables.Fixed(family.Aic, 3))),
    ];

    private static IEnumerable<Line> Lines(MethodFit fit, Estimate estimate)
    {
        Line Of(string what, double? value, bool hasNotes) => new(
            estimate.Output.Target.Text,
            fit.Label,
            what,
            new(FitTables.Number(value)) { Notes = hasNotes ? FitTables.Notes(fit, estimate) : [] });

        if (OutcomeWords.Interval(estimate.Output, fit.Estimator.Questions.Levels) is not { } name)
        {
            yield return Of(estimate.Output.Loss?.Text ?? "estimate", estimate.Value, hasNotes: true);
            if (estimate.Deviation is double error && double.IsFinite(error))
            {
                yield return Of(fit.IsBayesian ? "posterior SD" : "SE", error, hasNotes: false);
            }
        }
        else if (fit.IsBayesian || !estimate.Output.Target.IsPrediction || estimate.Status.IsUsable())
        {
            yield return Of($"{name} lower", estimate.Value, hasNotes: false);
            yield return Of($"{name} upper", estimate.Upper, hasNotes: true);
        }
    }

    private sealed record Line(string Target, string Method, string What, Entry Entry);
}
