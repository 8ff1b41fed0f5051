using SimFarm.SimRunner.Cluster;

namespace SimFarm.SimRunner.Tests.Cluster;

/// <summary>A cluster whose jobs wait for ever. It answers as Slurm 22.05 does.</summary>
internal sealed class FakeSlurm(string name = "alpha")
{
    public List<Job> Jobs { get; } = [];

    public string Settings { get; set; } = "MaxArraySize            = 1001";

    /// <summary>sbatch refuses jobs past this many.</summary>
    public int MostJobs { get; set; } = int.MaxValue;

    public SlurmClient Client => new(Call);

    public Job Add(string path, string script, params string[] options)
    {
        Jobs.Add(new Job($"{Jobs.Count + 1}", path, script, options));
        return Jobs[^1];
    }

    public string Call(string program, IReadOnlyList<string> arguments) => (program, arguments) switch
    {
        ("scontrol", ["show", "config"]) => $"ClusterName             = {name}\n{Settings}\n",
        ("scontrol", ["write", "batch_script", var id, "-"]) => Jobs.Single(job => job.Id == id).Script,
        ("sbatch", _) when Jobs.Count >= MostJobs =>
            throw new FailureException("sbatch failed: QOSMaxSubmitJobPerUserLimit"),
        ("sbatch", [.., var path]) => Add(path, File.ReadAllText(path), [.. arguments]).Id is var id
            && arguments.Contains("-Q") ? "" : $"A notice of the site.\n{id};{name}\n",
        ("squeue", _) => string.Concat(
            from job in Jobs
            where job.IsQueued
            from task in job.Tasks.Select(task => $"{task}").DefaultIfEmpty("N/A")
            select arguments[^1].Replace("--format=%F %K %o", $"{job.Id} {task} {job.Path}") + "\n"),
        ("scancel", _) => Cancel(arguments),
        _ => throw new InvalidOperationException($"{program} {string.Join(' ', arguments)}"),
    };

    private string Cancel(IReadOnlyList<string> ids)
    {
        Jobs.FindAll(job => ids.Contains(job.Id)).ForEach(job => job.IsQueued = false);
        return "";
    }

    public sealed record Job(string Id, string Path, string Script, string[] Options)
    {
        public bool IsQueued { get; set; } = true;

        public IEnumerable<int> Tasks =>
            from range in Option("array")?.Split('%')[0].Split(',') ?? []
            let ends = Array.ConvertAll(range.Split('-'), int.Parse)
            from task in Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)
            select task;

        public string? Option(string name) => Options.LastOrDefault(
            option => option.StartsWith($"--{name}=", StringComparison.Ordinal))?.Split('=', 2)[1];
    }
}
