using System.Text.RegularExpressions;
using SimFarm.Scenarios;

namespace SimFarm.SimRunner.Cluster;

/// <summary>A job or an array task in Slurm's queue, ours or not.</summary>
/// <param name="Task">The index in its array; null for a job that is no array.</param>
/// <param name="Script">The path that was given to sbatch.</param>
internal sealed record ListedJob(string Id, int? Task, string Script);

/// <param name="LargestArray">The most tasks of one array. Their indices must be below this too.</param>
internal sealed record ClusterFacts(string Name, int LargestArray)
{
    /// <summary>What Slurm has unless a site changes it.</summary>
    public static ClusterFacts Default { get; } = new("", 1001);
}

/// <summary>The questions and requests that we put to one cluster.</summary>
/// <param name="Remote">The name by which to reach it, or null for the cluster of this machine.</param>
internal sealed partial record SlurmClient(SlurmCall Call, string? Remote = null)
{
    // Ends a row of squeue, since a path may hold a line break.
    private const string RowEnd = "|end-of-job";

    public static SlurmClient Local { get; } = new(SlurmPrograms.Call);

    public IEnumerable<string> ClusterOption => Remote is null ? [] : [$"--clusters={Remote}"];

    /// <summary>The cluster that the user's own sbatch would send a job to.</summary>
    public static SlurmClient Chosen(Func<string, string?> variable)
    {
        var name = string.IsNullOrEmpty(variable("SLURM_CLUSTERS")) ? "SBATCH_CLUSTERS" : "SLURM_CLUSTERS";
        return variable(name) switch
        {
            null or "" => Local,
            var several when several == "all" || several.Contains(',') => throw new InputException(
                $"{name}={several} lets Slurm choose a cluster for each job, but the merge must be on the cluster of "
                + "the array. Name one cluster there."),
            var one => Local with { Remote = one },
        };
    }

    public ClusterFacts Facts()
    {
        var settings = Run("scontrol", "show", "config");
        var limits = ArrayLimit().Matches(settings)
            .Select(limit => int.TryParse(limit.Groups[1].Value, out var tasks) ? tasks : int.MaxValue);
        return new ClusterFacts(
            ClusterName().Match(settings).Groups[1].Value,
            limits.DefaultIfEmpty(ClusterFacts.Default.LargestArray).Min());
    }

    /// <returns>The job's id.</returns>
    public string Submit(IEnumerable<string> options, string script)
    {
        // A site's own notices may stand around the id, and a cluster's name may follow it.
        var answer = Run("sbatch", [.. options, script]);
        return ParsableId().Matches(answer) is [var only] ? only.Groups[1].Value

            // With -Q it prints nothing. The job may have ended already, so all states count.
            : List("--me", "--states=all").FirstOrDefault(job => job.Script == script)?.Id
                ?? throw new FailureException($"sbatch ended without an error but made no job. {answer.Trim()}");
    }

    /// <summary>The jobs, and each task of the arrays, that are waiting or running.</summary>
    /// <remarks>It does not ask by job number, which is an error once Slurm has forgotten the job.</remarks>
    public List<ListedJob> Queued(bool ofAllUsers) => ofAllUsers ? List("--array") : List("--array", "--me");

    /// <summary>Empty if the job is gone or is another user's.</summary>
    public string ScriptOf(string id) => Run("scontrol", "write", "batch_script", id, "-");

    public void Cancel(IEnumerable<string> ids) => Run("scancel", [.. ids]);

    private List<ListedJob> List(params string[] options) =>
    [
        .. Row().Matches(Run("squeue", [.. options, "--all", "--noheader", $"--format=%F %K %o{RowEnd}"]))
            .Select(row => new ListedJob(
                row.Groups[1].Value,
                int.TryParse(row.Groups[2].Value, out var task) ? task : null,
                row.Groups[3].Value)),
    ];

    private string Run(string program, params string[] arguments) => Call(program, [.. ClusterOption, .. arguments]);

    [GeneratedRegex(@"^(\d+) (\S+) (.*?)\" + RowEnd + "$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Row();

    [GeneratedRegex(@"^(\d+)(;\S+)?$", RegexOptions.Multiline)]
    private static partial Regex ParsableId();

    [GeneratedRegex(@"^ClusterName *= *(\S+)", RegexOptions.Multiline)]
    private static partial Regex ClusterName();

    [GeneratedRegex(@"\b(?:MaxArraySize|max_array_tasks) *= *(\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex ArrayLimit();
}
