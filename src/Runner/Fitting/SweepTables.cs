using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Fitting;

/// <summary>How the estimates move over an analysis's sweep.</summary>
internal static class SweepTables
{
    /// <summary>The range of every point estimate, and then each estimator that moves, in full.</summary>
    public static IEnumerable<Table> Of(FitFindings findings) =>
        findings.Swept.Where(line => line.Moves).ToList() is [_, ..] moving
            ? moving.Select(line => Values(findings, line)).Prepend(Ranges(findings, moving))
            : [];

    private static string Text(double value) => double.IsInfinity(value)
        ? (value < 0 ? $"{Wording.Minus}∞" : "∞")
        : Wording.Rounded(value, 5);

    private static string Name(FitFindings findings, SweptFits line) => FitPage.Name(findings, line.First);

    private static Table Ranges(FitFindings findings, List<SweptFits> moving)
    {
        var sweep = findings.Analysis.Sweep;
        IEnumerable<Row> rows =
            from line in moving
            from output in line.First.Estimator.Outputs.Index()
            where output.Item.Interval is null
            let found = line.Estimates(output.Index).Index().Where(one => one.Item.Status.IsUsable()).ToList()
            where found.Count > 0
            let least = found.MinBy(one => one.Item.Value)
            let most = found.MaxBy(one => one.Item.Value)
            let spread = found.Select(one => one.Item.Deviation ?? double.NaN).Order().ElementAt(found.Count / 2)
            let ratio = (most.Item.Value - least.Item.Value) / spread
            let loss = line.First.Estimator.Questions.Losses.Count > 1 ? output.Item.Loss?.Text : ""
            select new Row(
                [Name(findings, line), $"{output.Item.Target.Text} {loss}".TrimEnd()],
                [
                    new(Text(least.Item.Value)), new(SweptFits.Describe(sweep[least.Index].Values)),
                    new(Text(most.Item.Value)), new(SweptFits.Describe(sweep[most.Index].Values)),
                    FitTables.Explained(
                        FitTables.Fixed(ratio, 2), "The estimates lack an SD or SE to measure it in."),
                ]);
        Column at = new("at") { Content = Content.Words };
        return new(
            "How far the estimates move over the sweep.",
            ["method", "target"],
            [new("least"), at, new("most"), at, new("SDs")],
            [.. rows])
        {
            Remarks =
            [
                "SDs: the difference, in the median over the sweep of the posterior SD or standard error.",
                $"Results that do not name the sweep are at its first point, {SweptFits.Describe(sweep[0].Values)}.",
            ],
        };
    }

    private static Table Values(FitFindings findings, SweptFits line)
    {
        var sweep = findings.Analysis.Sweep;
        IEnumerable<Column> columns = line.First.Estimator.Outputs.SelectMany(output =>
            OutcomeWords.Interval(output, findings.Analysis.Levels) is { } kind
                ? [new(output.Target.Text, kind, "lower"), new(output.Target.Text, kind, "upper")]
                : (Column[])[new(output.Target.Text, "", output.Loss?.Text ?? "estimate")]);
        return new(
            $"Over the sweep: {Name(findings, line)}.",
            [.. sweep[0].Values.Select(value => value.Key)],
            [.. columns],
            [.. sweep.Zip(line.Fits, (point, fit) => new Row(
                [.. point.Values.Select(value => Wording.Number(value.Value))],
                [.. fit.Result.Estimates.SelectMany(estimate => Entries(fit, estimate))]))]);
    }

    private static IEnumerable<Entry> Entries(MethodFit fit, Estimate estimate)
    {
        string?[] notes =
        [
            estimate.Status == Status.Ok ? null : FitTables.Sentence(fit.Words, estimate.Status, estimate.Reason),
            fit.Warning(estimate) is { } warning ? $"Rests on {warning}." : null,
        ];
        double[] values = estimate.Output.Interval is null ? [estimate.Value] : [estimate.Value, estimate.Upper];
        return values.Select((value, i) => new Entry(estimate.Status.IsUsable() ? Text(value) : Entry.Absent)
        {
            Notes = i == values.Length - 1 ? [.. notes.OfType<string>()] : [],
        });
    }
}
