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
        $"{study.Name}: {Wording.Count(study.Cells.Count, "cell")} × {Wording.Count(study.Cells[0].Estimators.Count, "estimator")} × "
        + $"{Wording.Range(study.Replications.Minimum, study.Replications.Maximum)} replications";

    public static string Name(string method, string? prior) => prior is null ? method : $"{method} ({prior})";

    /// <summary>The table, the failures by reason and where the files are.</summary>
    public static void WriteResults(IReadOnlyList<SummaryRow> rows, FolderLayout layout, TextWriter output)
    {
        TextSummary.Write(rows, output, rows.Sum(row => row.Replications) <= MostEstimatesIndexed ? layout : null);
        WriteFailures(rows, output);
        output.WriteLine();
        output.WriteLine($"Summary:       {layout.SummaryCsv} and {Path.GetFileName(layout.SummaryParquet)}");
        output.WriteLine($"Replications:  {layout.Replications}");
        output.WriteLine($"Next:          simfarm table {Cluster.Shell.Quote(layout.Root)}, simfarm report {Cluster.Shell.Quote(layout.Root)}");
    }

    private static void WriteFailures(IReadOnlyList<SummaryRow> rows, TextWriter output)
    {
        var explanations = Enum.GetValues<Status>().ToDictionary(status => status.Name(), status => status.Explanation());
        var heading = $"{Environment.NewLine}Failed estimates, by reason:{Environment.NewLine}";
        foreach (var estimator in rows.GroupBy(row => Name(row.Method, row.Prior)))
        {
            var all = estimator.Sum(row => row.Replications);
            foreach (var reason in estimator.SelectMany(row => row.Failures, (row, failure) => (row.Cell, failure)).GroupBy(one => one.failure.Key))
            {
                var cells = reason.Select(one => one.Cell).Distinct().ToList();
                output.WriteLine($"{heading}  {estimator.Key}: {Wording.Count(reason.Sum(one => one.failure.Value))} of {Wording.Count(all)} "
                    + $"{reason.Key}, in {(cells.Count == 1 ? "cell" : "cells")} {Ranges(cells, most: 6)}: {explanations[reason.Key]}");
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
