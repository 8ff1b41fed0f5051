using System.Text.RegularExpressions;

namespace SimFarm.SimRunner.Hosting;

/// <summary>How many CPUs this process was given, which may be fewer than were asked for.</summary>
internal static partial class GivenCpus
{
    public const int Most = 1024;

    public static int Count() => Count(Environment.GetEnvironmentVariable, Environment.ProcessorCount);

    /// <summary>
    /// The least of the limits, since each of Slurm's variables may be left from a larger, outer job.
    /// </summary>
    /// <param name="usable">What the machine, the affinity mask and the container's quota allow.</param>
    public static int Count(Func<string, string?> variable, int usable)
    {
        int? Positive(string name) => int.TryParse(variable(name), out var number) && number > 0 ? number : null;

        // The tasks that srun starts on one node share the job's CPUs there.
        var tasks = TasksOnNode(variable("SLURM_STEP_TASKS_PER_NODE") ?? "", Positive("SLURM_NODEID") ?? 0);
        int?[] limits = [Most, usable, Positive("SLURM_CPUS_PER_TASK"), Positive("SLURM_CPUS_ON_NODE") / tasks];
        return Math.Max(1, limits.Min()!.Value);
    }

    /// <param name="counts">"4(x2),1" means four tasks on each of two nodes, and one on the third.</param>
    private static int TasksOnNode(string counts, int node) => RepeatedCount().Matches(counts)
        .SelectMany(run => Enumerable.Repeat(Number(run.Groups["tasks"]), Number(run.Groups["nodes"])))
        .Skip(node).FirstOrDefault(1);

    private static int Number(Group digits) => int.TryParse(digits.Value, out var number) ? Math.Max(1, number) : 1;

    [GeneratedRegex(@"(?<tasks>\d+)(\(x(?<nodes>\d+)\))?")]
    private static partial Regex RepeatedCount();
}
