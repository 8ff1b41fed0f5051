using SimFarm.Estimators.Outcomes;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Cluster;

/// <summary>
/// A study's progress, judged from its folder alone, so that it covers every process and machine at work there.
/// </summary>
internal static class FolderStatus
{
    public static void Write(ResultsFolder folder, TextWriter output)
    {
        var (layout, manifest) = (folder.Layout, folder.Manifest);
        output.WriteLine(
            $"{manifest.Name}: {Wording.Count(manifest.Cells, "cell")} × "
            + $"{(manifest.StopsAtPrecision ? "at most " : "")}"
            + $"{Wording.Count(manifest.Replications, "replication")}, seed {manifest.Seed}");
        if (!folder.HasCurrentNumerics)
        {
            output.WriteLine($"Made by:   SimFarm {manifest.ProgramVersion}, with numerics version "
                + $"{manifest.NumericsVersion}. `run` in this release would compute every replication again.");
        }

        if (File.Exists(layout.SummaryParquet))
        {
            output.WriteLine("State:     complete (100%)");
            output.WriteLine($"Summary:   {layout.SummaryCsv}");
            return;
        }

        var (workload, store) = (folder.Workload, folder.Store);
        var isRunning = FolderClaim.IsInUse(layout);
        var open = workload.StopsAtPrecision ? workload.SeriesOf(folder.Summarise(null, default)) : workload.Series;
        long Missing(Series series) => store.CountMissing(series.Key, workload.Whole, verify: false);
        var left = open.Sum(series => series.Cost * Missing(series));
        var done = workload.Series.Sum(series => series.Cost * (workload.Whole.Count - Missing(series)));
        var isQueued = !isRunning && Submission.IsQueued(layout);
        output.WriteLine("State:     " + (isRunning ? "running"
            : isQueued ? "waiting in Slurm's queue"
            : left == 0 ? $"computed, but not summarised: {Shell.Line("simfarm", "merge", layout.Root)}"
            : !folder.HasCurrentNumerics ? $"stopped; only SimFarm {manifest.ProgramVersion} can carry on from here"
            : "stopped; the command that started it carries on from here"));
        output.WriteLine(
            "Progress:  "
            + $"{(workload.StopsAtPrecision && left > 0 ? "at least " : "")}{Math.Floor(100 * done / (done + left))}%, "
            + $"{Wording.Count(workload.Series.Sum(series => workload.Whole.Count - Missing(series)), "fit")} stored");
        if (left == 0)
        {
            return;
        }

        var eta = Pace(folder) is { } pace
            ? (workload.StopsAtPrecision ? "at most " : "") + RoughUnits.Time(left / pace)
            : "unknown so far";
        output.WriteLine($"ETA:       {eta}{(isRunning ? "" : ", once it runs")}");
        if (manifest.Shards > 1)
        {
            var unfinished = new ShardSplit(workload, manifest.Shards).Unfinished(store, verify: false);
            output.WriteLine($"Left:      {ShardSplit.Name(unfinished, manifest.Shards)}");
        }

        output.WriteLine($"So far:    {Shell.Line("simfarm", "table", layout.Root)}");
    }

    /// <summary>
    /// The cost stored per second since work last began. Both times are the file system's, so clocks need not agree.
    /// </summary>
    private static double? Pace(ResultsFolder folder)
    {
        var started = File.GetLastWriteTimeUtc(folder.Layout.Started);
        var costs = folder.Workload.Series.ToDictionary(series => series.Key, series => series.Cost);
        var recent = folder.Store.Parts.Select(part => (part.Groups, Time: File.GetLastWriteTimeUtc(part.Path)))
            .Where(part => part.Time > started).ToList();
        var cost = recent.SelectMany(part => part.Groups).SelectMany(group => group)
            .Sum(block => block.Stretch.Count * costs.GetValueOrDefault(block.Series));
        return cost > 0 && File.Exists(folder.Layout.Started)
            ? cost / (recent.Max(part => part.Time) - started).TotalSeconds
            : null;
    }
}
