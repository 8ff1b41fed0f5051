using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>What the commands say about a study before and after it runs.</summary>
internal static class StudyText
{
    // Marking the best estimators reads the index of every part file, which after a large study would keep the user waiting.
    private const long MostEstimatesIndexed = 10_000_000;

    public static string Size(Study study) =>
        $"{study.Name}: {Wording.Count(study.Cells.Count, "cell")} × "
        + $"{Wording.Count(study.Cells[0].Estimators.Count, "estimator")} × "
        + $"{Wording.Range(study.Replications.Minimum, study.Replications.Maximum)} replications";

    public static string Name(Estimator estimator) => Name(estimator.Method.Label, estimator.Prior?.Name);

    /// <summary>The table, the failures by reason and where the files are.</summary>
    public static void WriteResults(IEnumerable<SummaryRow> rows, FolderLayout layout, TextWriter output)
    {
        TextSummary.Write(rows, output, rows.Sum(row => row.Replications) <= MostEstimatesIndexed ? layout : null);
        WriteFailures(rows, output);
        output.WriteLine();
        output.WriteLine($"Summary:       {layout.SummaryCsv} and {Path.GetFileName(layout.SummaryParquet)}");
        output.WriteLine($"Replications:  {layout.Replications}");
        var folder = Cluster.Shell.Quote(layout.Root);
        output.WriteLine($"Next:          simfarm table {folder}, simfarm report {folder}");
    }

    private static string Name(string method, string? prior) => prior is null ? method : $"{method} ({prior})";

    private static void WriteFailures(IEnumerable<SummaryRow> rows, TextWriter output)
    {
        var explanations = Enum.GetValues<Status>().ToDictionary(status => status.Name(), status => status.Explanation());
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
                output.WriteLine($"{heading}  {Name(method, prior)}: {reason} for {Wording.Count(count)} "
                    + $"of {Wording.Count(counts.Estimates, "estimate")}, in cell{(cells.Count == 1 ? "" : "s")} "
                    + $"{Ranges(cells.Ascending, most: 6)}: {explanations[reason]}");
                heading = "";
            }
        }
    }

    /// <summary>Ascending numbers as "0-3,7", which Slurm reads too.</summary>
    public static string Ranges(IEnumerable<int> numbers, int most = int.MaxValue)
    {
        var runs = numbers.Index().GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
            .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}").ToList();
        return string.Join(',', runs.Take(most)) + (runs.Count > most ? ",…" : "");
    }

    private sealed class FailureCounts
    {
        public long Estimates { get; private set; }

        public OrderedDictionary<string, (long Count, CellSet Cells)> ByReason { get; } = [];

        public void Add(SummaryRow row)
        {
            Estimates += row.Replications;
            foreach (var (reason, count) in row.Failures)
            {
                var (before, cells) = ByReason.TryGetValue(reason, out var known) ? known : (0, new CellSet());
                cells.Add(row.Cell);
                ByReason[reason] = (before + count, cells);
            }
        }
    }
}
