using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Cluster;

/// <summary>
/// Sends Slurm the shards of a study that are neither finished nor in its queue already, and a merge after them.
/// </summary>
internal sealed class Submission(Study study, FolderLayout layout, SlurmJobs jobs, bool fresh)
{
    private const double LongestPollSeconds = 30;
    private const int MostFailedPolls = 10;

    private int Shards => jobs.Manifest.Shards;

    /// <summary>False, too, on a machine that cannot ask Slurm.</summary>
    public static bool IsQueued(FolderLayout layout)
    {
        try
        {
            return Queued(layout).Count > 0;
        }
        catch (FailureException)
        {
            return false;
        }
    }

    public static void Wait(FolderLayout layout, CancellationToken cancel)
    {
        var (seconds, failures) = (1.0, 0);
        while (true)
        {
            try
            {
                if (Queued(layout).Count == 0)
                {
                    return;
                }

                failures = 0;
            }
            catch (FailureException) when (++failures < MostFailedPolls)
            {
                // A busy controller times out now and then.
            }

            cancel.WaitHandle.WaitOne(TimeSpan.FromSeconds(seconds = Math.Min(seconds * 1.05, LongestPollSeconds)));
            cancel.ThrowIfCancellationRequested();
        }
    }

    public void Describe(TextWriter output)
    {
        var missing = fresh ? [.. Enumerable.Range(0, Shards)] : Missing(Queued(layout));
        output.WriteLine($"# {StudyText.Size(study)}. Nothing is submitted or written.");
        SlurmJob[] all = missing.Count > 0 ? [jobs.Array(missing), jobs.Merge(["ARRAY_JOB_ID"])] : [jobs.Merge([])];
        foreach (var job in all)
        {
            output.Write($"\n{Shell.Line(["sbatch", .. job.Options])} <<'END_OF_JOB'\n{job.Script}END_OF_JOB\n");
        }
    }

    public void Send(TextWriter output)
    {
        var queued = Queued(layout);
        if (queued.Count > 0 && (fresh || Manifest.Find(layout) is not { } present
            || (present.Fingerprint, present.Shards) != (jobs.Manifest.Fingerprint, Shards)))
        {
            throw new FailureException($"Slurm still has jobs of an earlier submission for {layout.Root}. Wait for them, or: "
                + $"scancel {string.Join(' ', queued.Select(job => job.Id).Distinct())}");
        }

        // The claim is shared, so the first tasks may start while it is held.
        using var claim = FolderClaim.Take(layout, study, Shards, "submit", fresh);
        var missing = Missing(queued);
        List<string> arrays = [.. queued.Where(job => job.Task is not null).Select(job => job.Id).Distinct()];
        List<string> merges = [.. queued.Where(job => job.Task is null).Select(job => job.Id)];
        if (missing.Count == 0 && (merges.Count > 0 || File.Exists(layout.SummaryParquet)))
        {
            output.WriteLine(
                $"Nothing to submit: {(queued.Count > 0 ? "Slurm has all that is missing" : "the study is complete")}.");
            return;
        }

        if (missing.Count > 0)
        {
            arrays.Add(Slurm.Submit(jobs.Array(missing)));
            File.WriteAllLines(layout.Jobs, [.. arrays, .. merges]);
            output.WriteLine($"Submitted {ShardSplit.Name(missing, Shards)} as job array {arrays[^1]}.");
        }

        if (merges.Count > 0)
        {
            // It would not wait for the new array.
            Slurm.Cancel(merges);
        }

        var merge = Slurm.Submit(jobs.Merge(arrays));
        File.WriteAllLines(layout.Jobs, [.. arrays, merge]);
        output.WriteLine($"Submitted the merge as job {merge}. Progress: {Shell.Line("simfarm", "status", layout.Root)}");
    }

    private static List<QueuedJob> Queued(FolderLayout layout) =>
        Slurm.Queued(File.Exists(layout.Jobs) ? File.ReadAllLines(layout.Jobs) : []);

    private List<int> Missing(List<QueuedJob> queued)
    {
        var store = new ReplicationStore(
            layout, part => Console.Error.WriteLine($"warning: {part} is damaged, so its work counts as missing."));
        return [.. new ShardSplit(new StudyPlan(study), Shards).Unfinished(store).Except(queued.Select(job => job.Task ?? -1))];
    }
}
