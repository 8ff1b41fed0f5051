using System.ComponentModel;
using System.Diagnostics;

namespace SimFarm.SimRunner.Cluster;

/// <summary>Runs one of Slurm's programs and gives its output.</summary>
/// <exception cref="FailureException">The program is missing or failed.</exception>
internal delegate string SlurmCall(string program, IReadOnlyList<string> arguments);

/// <summary>Slurm's own programs. Arguments go to them directly, never through a shell.</summary>
internal static class SlurmPrograms
{
    private static readonly string[] WithheldPrefixes =
    [
        // Filters and formats, which would hide our jobs or keep them from being cancelled.
        "SQUEUE_", "SCANCEL_", "SCONTROL_",

        // When we run inside a job ourselves, the new jobs would inherit these.
        "SLURM_STEP_", "SLURM_ARRAY_", "SLURM_CPUS_", "SLURM_RESTART_COUNT",

        // SlurmClient names the cluster itself, the same to every program.
        "SLURM_CLUSTERS", "SBATCH_CLUSTERS",
    ];

    // These would make the merge an array, and make sbatch wait for the array before the merge is sent.
    private static readonly string[] WithheldNames = ["SBATCH_ARRAY_INX", "SBATCH_WAIT"];

    public static bool IsWithheld(string variable) => WithheldNames.Contains(variable)
        || WithheldPrefixes.Any(prefix => variable.StartsWith(prefix, StringComparison.Ordinal));

    /// <inheritdoc cref="SlurmCall"/>
    public static string Call(string program, IReadOnlyList<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var variable in start.Environment.Keys.Where(IsWithheld).ToList())
        {
            start.Environment.Remove(variable);
        }

        using var process = Start(start);
        process.StandardInput.Close();
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Result
            : throw new FailureException($"{program} failed: {error.Result.Trim()}");
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new FailureException(
                $"Slurm's {start.FileName} is not on the PATH. Submit from a login node of the cluster; "
                + "--dry-run shows the jobs on any machine.",
                error);
        }
    }
}
