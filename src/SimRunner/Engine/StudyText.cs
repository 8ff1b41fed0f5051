using SimFarm.Estimators.Methods;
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
    public static void WriteResults(IReadOnlyList<SummaryRow> rows, FolderLayout layout, TextWriter output)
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

    private static void WriteFailures(IReadOnlyList<SummaryRow> rows, TextWriter output)
    {
        var explanations = Enum.GetValues<Status>().ToDictionary(status => status.Name(), status => status.Explanation());
        var heading = $"{Environment.NewLine}Failed estimates, by reason:{Environment.NewLine}";
        foreach (var estimator in rows.GroupBy(row => Name(row.Method, row.Prior)))
        {
            var all = estimator.Sum(row => row.Replications);
            var failures = estimator.SelectMany(
                row => row.Failures, (row, failure) => (row.Cell, Reason: failure.Key, Count: failure.Value));
            foreach (var reason in failures.GroupBy(failure => failure.Reason))
            {
                var cells = reason.Select(failure => failure.Cell).Distinct().ToList();
                output.WriteLine($"{heading}  {estimator.Key}: {reason.Key} for {Wording.Count(reason.Sum(one => one.Count))} "
                    + $"of {Wording.Count(all, "estimate")}, in cell{(cells.Count == 1 ? "" : "s")} {Ranges(cells, most: 6)}: "
                    + explanations[reason.Key]);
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
}
