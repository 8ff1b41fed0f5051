using System.ComponentModel;
using System.Diagnostics;

namespace SimFarm.SimRunner.Cluster;

/// <param name="Task">The index in its array; null for a job that is no array.</param>
internal sealed record QueuedJob(string Id, int? Task);

/// <summary>Slurm's own programs. Arguments go to them directly, never through a shell.</summary>
internal static class Slurm
{
    /// <returns>The job's id.</returns>
    public static string Submit(SlurmJob job)
    {
        // A site's own notices may come first, and a cluster's name may follow the id.
        var answer = Call("sbatch", job.Options, job.Script).Trim();
        var id = answer.Split('\n')[^1].Split(';')[0];
        return id.Length > 0 && id.All(char.IsAsciiDigit)
            ? id
            : throw new FailureException($"sbatch gave no job id, but: '{answer}'");
    }

    /// <summary>Those of the jobs, and of their array tasks, that are waiting or running.</summary>
    public static List<QueuedJob> Queued(IReadOnlyCollection<string> ids) => ids.Count == 0 ? [] :
    [
        // Not --jobs, which is an error once Slurm has forgotten the job.
        .. Call("squeue", ["--me", "--all", "--noheader", "--array", "--format=%F %K"]).Split('\n')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words.Length == 2 && ids.Contains(words[0]))
            .Select(words => new QueuedJob(words[0], int.TryParse(words[1], out var task) ? task : null)),
    ];

    public static void Cancel(IEnumerable<string> ids) => Call("scancel", ids);

    private static string Call(string program, IEnumerable<string> arguments, string input = "")
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // When we run inside a job ourselves, the new jobs would inherit its count.
        start.Environment.Remove("SLURM_CPUS_PER_TASK");
        using var process = Start(start);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            process.StandardInput.Write(input);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It refused its options and left without reading; its own message follows.
        }

        process.WaitForExit();
        return process.ExitCode == 0 ? output.Result : throw new FailureException($"{program} failed: {error.Result.Trim()}");
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new FailureException($"Slurm's {start.FileName} is not on the PATH. Submit from a login node of the cluster; "
                + "--dry-run shows the jobs on any machine.", error);
        }
    }
}
