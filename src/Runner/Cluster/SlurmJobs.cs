using SimFarm.Scenarios;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Cluster;

/// <param name="Options">For sbatch. None is an #SBATCH line, where a path could not be quoted safely.</param>
internal sealed record SlurmJob(IReadOnlyList<string> Options, string Script);

/// <summary>The two jobs of a study: the array of its shards, and the merge.</summary>
internal sealed class SlurmJobs
{
    // Ends the requeueing of a task whose time limit is too short for it ever to store anything.
    private const int MostRestarts = 100;

    private static readonly string[] OurOptions = ["--array", "-a", "--wrap", "--wait", "-W", "--test-only", "--clusters", "-M"];

    private readonly FolderLayout folder;
    private readonly IReadOnlyList<string> passed;
    private readonly int? atOnce;

    public SlurmJobs(FolderLayout layout, Manifest manifest, IReadOnlyList<string> passed, int? atOnce)
    {
        if (passed.FirstOrDefault(word => OurOptions.Contains(word.StartsWith("--", StringComparison.Ordinal)
            ? word.Split('=')[0]
            : word[..Math.Min(2, word.Length)])) is { } clash)
        {
            throw new InputException(
                $"'{clash}' cannot be passed to sbatch, since `submit` makes the array and follows its jobs. "
                + "It has its own --shards, --at-once, --wait and --dry-run, which go before the --.");
        }

        folder = new FolderLayout(Path.GetFullPath(layout.Root));
        (Manifest, this.passed, this.atOnce) = (manifest, passed, atOnce);
    }

    public Manifest Manifest { get; }

    /// <summary>This very program, which may be a user's own with more methods.</summary>
    private static string[] Self => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Path.GetFullPath(Environment.GetCommandLineArgs()[0])]
        : [Environment.ProcessPath!];

    /// <summary>The tasks read the folder's copy of the study, so the user's file may change while they wait.</summary>
    public SlurmJob Array(IReadOnlyList<int> shards)
    {
        string[] count = Manifest.StopsAtPrecision ? [] : ["--replications", $"{Manifest.Replications}"];
        var run = Shell.Line([.. Self, "run", folder.Study, "--out", folder.Root, "--seed", $"{Manifest.Seed}", .. count]);
        return new SlurmJob(
            [
                $"--job-name={Manifest.Name}", Output("slurm-%A_%a.out"), "--open-mode=append", "--requeue", "--signal=B:USR1@10",
                .. passed, "--parsable", $"--array={StudyText.Ranges(shards)}{(atOnce is null ? "" : $"%{atOnce}")}",
            ],
            $$"""
            #!/bin/bash
            # Slurm sends USR1 shortly before the time limit. The task then stores its work and queues itself again.
            trap 'late=1; kill -TERM $worker' USR1
            trap 'kill -TERM $worker' TERM
            late= worker=
            {{run}} --shard "$SLURM_ARRAY_TASK_ID/{{Manifest.Shards}}" &
            worker=$!
            until wait $worker; status=$?; ! kill -0 $worker 2>/dev/null; do :; done
            if [[ $late && $status != 0 && ${SLURM_RESTART_COUNT:-0} -lt {{MostRestarts}} ]]; then
              scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
            fi
            exit $status

            """);
    }

    /// <summary>It runs however the arrays end, so that it names what is missing where another job would wait for ever.</summary>
    public SlurmJob Merge(IReadOnlyList<string> arrays) => new(
        [
            $"--job-name={Manifest.Name}-merge", Output("slurm-%j-merge.out"), "--open-mode=append", .. passed, "--parsable",
            .. arrays.Count == 0 ? (string[])[] : [$"--dependency=afterany:{string.Join(':', arrays)}"],
        ],
        $"#!/bin/bash\nexec {Shell.Line([.. Self, "merge", folder.Root])}\n");

    // Slurm expands % in this path, unless it has a backslash anywhere.
    private string Output(string pattern) => "--output=" + (folder.Logs.Contains('\\')
        ? Path.Combine(folder.Logs.Replace(@"\", @"\\", StringComparison.Ordinal), "slurm.out")
        : Path.Combine(folder.Logs.Replace("%", "%%", StringComparison.Ordinal), pattern));
}
