using System.Text.RegularExpressions;
using SimFarm.SimRunner.Files;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Cluster;

/// <summary>A job of one results folder that is waiting or running.</summary>
/// <param name="Shard">Null for a merge.</param>
internal sealed record QueuedJob(string Id, int? Shard);

/// <summary>
/// Knows which jobs in Slurm's queue belong to a results folder. A job's number cannot tell, since clusters count
/// separately and numbers are used again. So each job is sent as a script of its own in the folder, whose path Slurm
/// reports with the job. The script is written first, so that no job is ever without its record.
/// </summary>
internal sealed partial class JobRecords(FolderLayout layout)
{
    /// <summary>Where the latest job was sent, if there was one.</summary>
    public JobRecord? Latest => All().MaxBy(record => record.FileName, StringComparer.Ordinal);

    /// <returns>The job's id.</returns>
    public string Submit(SlurmJob job, SlurmClient slurm, ClusterFacts cluster)
    {
        var script = Path.GetFullPath(
            Path.Combine(layout.Locks, $"job-{DateTime.UtcNow:yyyyMMdd-HHmmss-fffffff}-{Guid.NewGuid():N}.sh"));
        var record = new JobRecord(
            Path.GetFileName(script), cluster.Name, slurm.Remote, Environment.UserName, job.FirstShard);
        AtomicFile.WriteText(script, job.Script + record.Comments);
        return slurm.Submit(job.Options, script);
    }

    /// <summary>Does not ask Slurm if the folder has never had a job.</summary>
    public List<QueuedJob> Queued(SlurmClient slurm)
    {
        var records = All().ToDictionary(record => record.FileName);
        var numbers = File.Exists(layout.Jobs) ? File.ReadAllLines(layout.Jobs) : [];
        if (records.Count + numbers.Length == 0)
        {
            return [];
        }

        var listed = slurm.Queued(ofAllUsers: records.Values.Any(record => record.User != Environment.UserName));
        List<QueuedJob> queued = [];
        foreach (var tasks in listed.GroupBy(task => (task.Id, task.Script)))
        {
            var (id, script) = tasks.Key;

            // A copy of the folder has the same records, but the jobs do not work for it.
            var isOurs = records.TryGetValue(Path.GetFileName(script), out var record)
                ? Resolved(Path.GetDirectoryName(script)!) == Resolved(layout.Locks)
                : numbers.Contains(id) && NamesFolder(slurm.ScriptOf(id));
            if (isOurs)
            {
                queued.AddRange(tasks.Select(task => new QueuedJob(id, task.Task + (record?.FirstShard ?? 0))));
            }
        }

        return queued;
    }

    /// <summary>The full path without symbolic links.</summary>
    private static string Resolved(string path)
    {
        var folder = new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        if (folder.Parent is null)
        {
            return folder.FullName;
        }

        var here = new DirectoryInfo(Path.Combine(Resolved(folder.Parent.FullName), folder.Name));
        return here.Exists && here.ResolveLinkTarget(returnFinalTarget: true) is { } target
            ? Resolved(target.FullName)
            : here.FullName;
    }

    /// <summary>
    /// SimFarm 1.0 kept only the numbers of its jobs. Such a job is ours if its script runs a shard of this folder or
    /// merges it.
    /// </summary>
    private bool NamesFolder(string script) => FolderArgument().Matches(script)
        .Select(argument => argument.Groups["folder"].Value)
        .Select(word => word is ['\'', .. var quoted, '\''] ? quoted.Replace(@"'\''", "'") : word)
        .Any(folder => Resolved(folder) == Resolved(layout.Root));

    private IEnumerable<JobRecord> All() =>
        Directory.Exists(layout.Locks) ? Directory.GetFiles(layout.Locks, "job-*.sh").Select(JobRecord.Read) : [];

    // A full path as one word of the shell, bare or quoted.
    [GeneratedRegex(@" (?:--out|merge) (?<folder>/[^\s']*|'/(?:[^']|'\\'')*')(?: --seed |\n\s*\z)")]
    private static partial Regex FolderArgument();
}
