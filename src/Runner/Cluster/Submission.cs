using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Cluster;

/// <summary>
/// Sends Slurm the shards of a study that are neither finished nor in its queue already, and a merge after them.
/// </summary>
internal sealed class Submission(Study study, FolderLayout layout, SlurmJobs jobs, SlurmClient slurm, bool fresh)
{
    // The pause between questions grows slowly, so that short jobs end promptly and long ones spare the controller.
    private const double FirstPauseSeconds = 1, PauseGrowth = 1.05, LongestPauseSeconds = 30;
    private const int MostFailedPolls = 10;

    private readonly JobRecords records = new(layout);

    private int Shards => jobs.Manifest.Shards;

    /// <summary>False, too, on a machine that cannot ask Slurm.</summary>
    public static bool IsQueued(FolderLayout layout)
    {
        var records = new JobRecords(layout);
        return QueuedIfKnown(records, SlurmClient.Local with { Remote = records.Latest?.Remote }).Count > 0;
    }

    public void Wait(CancellationToken cancel)
    {
        var (seconds, failures) = (FirstPauseSeconds, 0);
        while (true)
        {
            try
            {
                if (Queued().Count == 0)
                {
                    return;
                }

                failures = 0;
            }
            catch (FailureException) when (++failures < MostFailedPolls)
            {
                // A busy controller times out now and then.
            }

            cancel.WaitHandle.WaitOne(TimeSpan.FromSeconds(seconds));
            cancel.ThrowIfCancellationRequested();
            seconds = Math.Min(seconds * PauseGrowth, LongestPauseSeconds);
        }
    }

    public void Describe(TextWriter output)
    {
        output.WriteLine($"# {StudyLabels.Size(study)}. Nothing is submitted or written.");
        var (cluster, queued) = (ClusterFacts.Default, new List<QueuedJob>());
        try
        {
            (cluster, queued) = (slurm.Facts(), Queued());
        }
        catch (FailureException)
        {
            output.WriteLine(
                "# Slurm cannot be asked here, so this assumes an empty queue and arrays of up to "
                + $"{cluster.LargestArray:N0} tasks.");
        }

        void Show(SlurmJob job) => output.Write(
            $"\n{Shell.Line(["sbatch", .. slurm.ClusterOption, .. job.Options])} <<'END_OF_JOB'\n"
            + $"{job.Script}END_OF_JOB\n");

        List<string> arrays = [];
        foreach (var part in InArrays(fresh ? [.. Enumerable.Range(0, Shards)] : Missing(queued), cluster))
        {
            Show(jobs.Array([.. part], part.Key, arrays.LastOrDefault()));
            arrays.Add(arrays.Count == 0 ? "ARRAY_JOB_ID" : $"ARRAY_JOB_ID_{arrays.Count + 1}");
        }

        Show(jobs.Merge([.. ArraysIn(fresh ? [] : queued), .. arrays]));
    }

    /// <param name="notes">Gets what is not the result.</param>
    public void Send(TextWriter output, TextWriter notes)
    {
        var cluster = slurm.Facts();
        RefuseIfOthersAreQueued(cluster, notes);

        // The claim is shared, so the first tasks may start while it is held. It keeps a second `submit` out.
        using var claim = FolderClaim.Take(layout, study, Shards, "submit", fresh);
        var changes = new FolderChanges(new Workload(study), new ReplicationStore(layout, _ => { }), claim);
        foreach (var warning in changes.Warnings())
        {
            notes.WriteLine($"warning: {warning}");
        }

        var queued = Queued();
        var missing = Missing(queued);
        List<string> merges = [.. queued.Where(job => job.Shard is null).Select(job => job.Id)];
        if (missing.Count == 0 && (merges.Count > 0 || File.Exists(layout.SummaryParquet)))
        {
            output.WriteLine(
                "Nothing to submit: "
                + $"{(queued.Count > 0 ? "Slurm has all that is missing" : "the study is complete")}.");
            return;
        }

        List<string> arrays = [];
        try
        {
            foreach (var part in InArrays(missing, cluster))
            {
                arrays.Add(records.Submit(jobs.Array([.. part], part.Key, arrays.LastOrDefault()), slurm, cluster));
                output.WriteLine($"Submitted {ShardSplit.Name([.. part], Shards)} as job array {arrays[^1]}.");
                CancelEarlyMerges(merges, notes);
            }

            var merge = records.Submit(jobs.Merge([.. ArraysIn(queued), .. arrays]), slurm, cluster);
            output.WriteLine(
                $"Submitted the merge as job {merge}. Progress: {Shell.Line("simfarm", "status", layout.Root)}");
        }
        catch (FailureException error) when (arrays.Count > 0)
        {
            throw new FailureException(
                $"{error.Message}\nThe jobs above stay queued. Repeat the command later to send the rest.", error);
        }
    }

    private static List<QueuedJob> QueuedIfKnown(JobRecords records, SlurmClient slurm)
    {
        try
        {
            return records.Queued(slurm);
        }
        catch (FailureException)
        {
            return [];
        }
    }

    /// <summary>Each group fits in one array. Its key is the shard of task 0.</summary>
    private static IEnumerable<IGrouping<int, int>> InArrays(List<int> shards, ClusterFacts cluster) =>
        cluster.LargestArray > 0
            ? shards.GroupBy(shard => shard - (shard % cluster.LargestArray))
            : throw new FailureException(
                "This cluster allows no job arrays (MaxArraySize is 0). "
                + "Send one job for each `simfarm run --shard I/N`.");

    private static IEnumerable<string> ArraysIn(List<QueuedJob> queued) =>
        queued.Where(job => job.Shard is not null).Select(job => job.Id).Distinct();

    private void RefuseIfOthersAreQueued(ClusterFacts cluster, TextWriter notes)
    {
        if (records.Latest is { } latest && latest.Cluster != cluster.Name)
        {
            // We may be able to see that cluster in the way that it was reached then.
            var other = slurm with { Remote = latest.Remote };
            RefuseIfAny(other == slurm ? [] : QueuedIfKnown(records, other), other);
            notes.WriteLine(
                $"note: the last jobs of this folder went to the cluster '{latest.Cluster}'. "
                + "If some are still in its queue, cancel them there.");
        }

        if (fresh || Manifest.Find(layout) is not { } present
            || (present.Fingerprint, present.Shards) != (jobs.Manifest.Fingerprint, Shards))
        {
            RefuseIfAny(Queued(), slurm);
        }
    }

    private void RefuseIfAny(List<QueuedJob> queued, SlurmClient where)
    {
        if (queued.Count > 0)
        {
            throw new FailureException(
                $"Slurm still has jobs of an earlier submission for {layout.Root}. Wait for them, or: "
                + Shell.Line(["scancel", .. where.ClusterOption, .. queued.Select(job => job.Id).Distinct()]));
        }
    }

    /// <summary>They would not wait for a new array.</summary>
    private void CancelEarlyMerges(List<string> merges, TextWriter notes)
    {
        try
        {
            if (merges.Count > 0)
            {
                slurm.Cancel(merges);
            }
        }
        catch (FailureException error)
        {
            // Such as a colleague's job. It does no harm, but for a report of missing shards.
            notes.WriteLine($"note: the earlier merge job stays queued, and may run too early. {error.Message}");
        }

        merges.Clear();
    }

    private List<QueuedJob> Queued() => records.Queued(slurm);

    private List<int> Missing(List<QueuedJob> queued)
    {
        var store = new ReplicationStore(
            layout, part => Console.Error.WriteLine($"warning: {part} is damaged, so its work counts as missing."));
        var unfinished = new ShardSplit(new Workload(study), Shards).Unfinished(store);
        return [.. unfinished.Except(queued.Select(job => job.Shard).OfType<int>())];
    }
}
