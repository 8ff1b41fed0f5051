using SimFarm.Estimators.Outcomes;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Cluster;

internal static class Merger
{
    /// <summary>Writes the summary from the stored replications, never from other summaries.</summary>
    /// <exception cref="FailureException">Replications are missing.</exception>
    public static void Merge(ResultsFolder folder, TextWriter output, CancellationToken cancel)
    {
        using var rows = new SummarySpool(folder.Layout.Locks);
        var unfinished = folder.Summarise(rows.Add, cancel);
        if (unfinished.Count == 0)
        {
            SummaryFiles.WriteComplete(folder.Layout, folder.Manifest, rows, Farm.DefaultThreads);
            EndOfRun.Write(rows, folder.Layout, output);
            return;
        }

        SummaryFiles.WritePartial(folder.Layout, folder.Manifest, rows);
        var shards = folder.Manifest.Shards;
        var missing = new ShardSplit(folder.Workload, shards).Unfinished(folder.Store);
        var cause = shards == 1 || missing.Count == 0
            ? $"replications are missing in {Wording.Count(unfinished.Count, "cell")}. "
                + "Run the study again to finish it."
            : $"{ShardSplit.Name(missing, shards)} {(missing.Count == 1 ? "is" : "are")} missing or unfinished. "
                + $"Run the study with --shard {missing[0]}/{shards}{(missing.Count > 1 ? " and so on" : "")}, "
                + "or submit it again.";
        var release = folder.HasCurrentNumerics
            ? ""
            : $"Use SimFarm {folder.Manifest.ProgramVersion} for that, "
                + "since this release would compute everything again. ";
        throw new FailureException(
            $"{folder.Path} is incomplete: {cause} {release}"
            + $"The results so far, with their true counts, are in {folder.Layout.PartialCsv}.");
    }
}
