using System.Reflection;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Cluster;

/// <param name="Options">For sbatch. None is an #SBATCH line, where a path could not be quoted safely.</param>
/// <param name="FirstShard">The shard of an array's task 0.</param>
internal sealed record SlurmJob(IReadOnlyList<string> Options, string Script, int FirstShard = 0);

/// <summary>The jobs of a study: the arrays of its shards, and the merge.</summary>
internal sealed class SlurmJobs
{
    // Ends the requeueing of a task whose time limit is too short for it ever to store anything.
    private const int MostRestarts = 100;

    private readonly FolderLayout folder;
    private readonly IReadOnlyList<string> passed;
    private readonly int? atOnce;

    public SlurmJobs(FolderLayout layout, Manifest manifest, IReadOnlyList<string> passed, int? atOnce)
    {
        PassedOptions.Check(passed);
        folder = new FolderLayout(Path.GetFullPath(layout.Root));
        (Manifest, this.passed, this.atOnce) = (manifest, passed, atOnce);
    }

    public Manifest Manifest { get; }

    /// <summary>Further words for each task's `run`.</summary>
    public IReadOnlyList<string> RunOptions { get; init; } = [];

    /// <summary>This very program, which may be a user's own with more methods.</summary>
    private static string[] Self => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Path.GetFullPath(Environment.GetCommandLineArgs()[0])]
        : [Environment.ProcessPath!];

    /// <summary>The tasks read the folder's copy of the study, so the user's file may change while they wait.</summary>
    /// <param name="firstShard">The shard of task 0, since Slurm limits the indices of an array.</param>
    /// <param name="previous">The array sent just before. With --at-once, this one waits for it.</param>
    public SlurmJob Array(IReadOnlyList<int> shards, int firstShard, string? previous)
    {
        string[] count = Manifest.StopsAtPrecision ? [] : ["--replications", $"{Manifest.Replications}"];
        var run = Shell.Line(
            [
                .. Self, "run", folder.Study, "--out", folder.Root, "--seed", $"{Manifest.Seed}",
                .. count, .. RunOptions,
            ]);
        var shard = firstShard == 0 ? "$SLURM_ARRAY_TASK_ID" : $"$((SLURM_ARRAY_TASK_ID + {firstShard}))";
        var tasks = Wording.Ranges(shards.Select(one => one - firstShard)) + (atOnce is null ? "" : $"%{atOnce}");
        string[] options =
        [
            $"--job-name={Manifest.Name}", Output("slurm-%A_%a.out"), "--open-mode=append", "--requeue",
            "--signal=B:USR1@10", .. passed, "--parsable", $"--array={tasks}",
            .. After(atOnce is null || previous is null ? [] : [previous]),
        ];
        var script = $$"""
            {{Preamble()}}
            # Slurm sends USR1 shortly before the time limit. The task then stores its work and queues itself again.
            trap 'late=1; kill -TERM $worker' USR1
            trap 'kill -TERM $worker' TERM
            late= worker=
            {{run}} --shard "{{shard}}/{{Manifest.Shards}}" &
            worker=$!
            until wait $worker; status=$?; ! kill -0 $worker 2>/dev/null; do :; done
            if [[ $late && $status != 0 && ${SLURM_RESTART_COUNT:-0} -lt {{MostRestarts}} ]]; then
              scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
            fi
            exit $status

            """;
        return new SlurmJob(options, script, firstShard);
    }

    /// <summary>It runs however the arrays end. So it names what is missing, and never waits for ever.</summary>
    public SlurmJob Merge(IReadOnlyList<string> arrays) => new(
        [
            $"--job-name={Manifest.Name}-merge", Output("slurm-%j-merge.out"), "--open-mode=append", .. passed,
            "--parsable", .. After(arrays),
        ],
        $"{Preamble()}\nexec {Shell.Line([.. Self, "merge", folder.Root])}\n");

    private static string[] After(IReadOnlyList<string> jobs) =>
        jobs.Count == 0 ? [] : [$"--dependency=afterany:{string.Join(':', jobs)}"];

    private static string Preamble()
    {
        List<string> lines =
        [
            "#!/bin/bash",
            "# This is the job's only process, so all its CPUs on this node are ours, as with --exclusive or --ntasks.",
            "export SLURM_CPUS_PER_TASK=${SLURM_CPUS_ON_NODE:-$SLURM_CPUS_PER_TASK}",
        ];
        if (Environment.GetEnvironmentVariable("DOTNET_ROOT") is { Length: > 0 } runtime)
        {
            // Some sites pass no environment on to jobs.
            lines.Add($"[[ $DOTNET_ROOT ]] || export DOTNET_ROOT={Shell.Quote(runtime)}");
        }

        if (Assembly.GetEntryAssembly()?.GetName().Name != "simfarm")
        {
            // Our own executable chooses its width. A user's program can only be given it.
            lines.Add("export DOTNET_MaxVectorTBitWidth=${DOTNET_MaxVectorTBitWidth:-512}");
        }

        return string.Join('\n', lines);
    }

    // Slurm expands % in this path, unless it has a backslash anywhere.
    private string Output(string pattern) => "--output=" + (folder.Logs.Contains('\\')
        ? Path.Combine(folder.Logs.Replace(@"\", @"\\", StringComparison.Ordinal), "slurm.out")
        : Path.Combine(folder.Logs.Replace("%", "%%", StringComparison.Ordinal), pattern));
}
