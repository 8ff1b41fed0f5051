using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Reports;

/// <summary>What `run` and `merge` print when the summary is written.</summary>
internal static class EndOfRun
{
    // Marking the best estimators reads the index of every part file, which after a large study would keep the user
    // waiting.
    private const long MostEstimatesIndexed = 10_000_000;

    /// <summary>The table, the failures by reason and where the files are.</summary>
    public static void Write(IEnumerable<SummaryRow> rows, FolderLayout layout, TextWriter output)
    {
        TextSummary.Write(rows, output, rows.Sum(row => row.Replications) <= MostEstimatesIndexed ? layout : null);
        WriteFailures(rows, output);
        output.WriteLine();
        output.WriteLine($"Summary:       {layout.SummaryCsv} and {Path.GetFileName(layout.SummaryParquet)}");
        output.WriteLine($"Replications:  {layout.Replications}");
        var folder = Shell.Quote(layout.Root);
        output.WriteLine($"Next:          simfarm table {folder}, simfarm report {folder}");
    }

    private static void WriteFailures(IEnumerable<SummaryRow> rows, TextWriter output)
    {
        var explanations = Enum.GetValues<Status>()
            .ToDictionary(status => status.Name(), status => status.Explanation());
        var heading = $"{Environment.NewLine}Failed estimates, by reason:{Environment.NewLine}";
        var estimators = new OrderedDictionary<(string Method, string? Prior), FailureCounts>();
        foreach (var row in rows)
        {
            var key = (row.Method, row.Prior);
            (estimators.GetValueOrDefault(key) ?? (estimators[key] = new FailureCounts())).Add(row);
        }

        foreach (var ((method, prior), counts) in estimators)
        {
            foreach (var (reason, (count, cells)) in counts.ByReason)
            {
                output.WriteLine($"{heading}  {StudyLabels.Name(method, prior)}: {reason} for {Wording.Count(count)} "
                    + $"of {Wording.Count(counts.Estimates, "estimate")}, in cell{(cells.Count == 1 ? "" : "s")} "
                    + $"{Wording.Ranges(cells.Ascending, most: 6)}: {explanations[reason]}");
                heading = "";
            }

            var causes = ReasonList.Commonest(counts.Causes.Select(cause => new CountedReason(cause.Key, cause.Value)));
            if (causes.Count > 0)
            {
                output.WriteLine($"  {StudyLabels.Name(method, prior)}, the commonest causes:");
                causes.ForEach(cause => output.WriteLine($"    {cause.Text} ({Wording.Count(cause.Count)})"));
            }
        }
    }

    private sealed class FailureCounts
    {
        public long Estimates { get; private set; }

        public OrderedDictionary<string, (long Count, CellSet Cells)> ByReason { get; } = [];

        /// <summary>As far as the rows name them.</summary>
        public Dictionary<string, long> Causes { get; } = [];

        public void Add(SummaryRow row)
        {
            Estimates += row.Replications;
            foreach (var (text, count) in ReasonList.Read(row.FailureReasons))
            {
                Causes[text] = Causes.GetValueOrDefault(text) + count;
            }

            foreach (var (reason, count) in row.Failures)
            {
                var (before, cells) = ByReason.TryGetValue(reason, out var known) ? known : (0, new CellSet());
                cells.Add(row.Cell);
                ByReason[reason] = (before + count, cells);
            }
        }
    }
}
