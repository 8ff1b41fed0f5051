using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Cluster;

/// <summary>The command itself, and a real Slurm. They are in one class since the sandbox has fixed ports.</summary>
public sealed class SubmitTests : IDisposable
{
    private const string AwkwardFolder = "it's a \"100%j\" $(touch run) `folder`";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("go after --", "--time=5")]
    [InlineData("cannot be passed", "--", "--array=1-3")]
    public void Submit_WithMisplacedOptions_IsBadInput(string cause, params string[] options)
    {
        var outcome = workspace.Run(
            ["submit", workspace.Write("study.yaml", Studies.Small), "--shards", "2", "--dry-run", .. options]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
    }

    [SkippableFact]
    public void OwnProgram_WithACancelledAndARequeuedTask_GivesTheSummaryOfACleanRun()
    {
        workspace.Write("study.yaml", HeldEstimator.Study);
        var output = InSandbox("cancel-and-resubmit.sh", OwnProgram.Executable, AwkwardFolder);

        Assert.Contains("shard 0 of 3 is missing", output);
        Assert.Equal(2, output.Split("Submitted shard").Length - 1);
        Assert.Contains("Submitted shard 0 of 3", output);
        Assert.Contains("on 1 thread", workspace.Read($"{AwkwardFolder}/logs/shard-2-of-3.log"));
        Assert.Equal(HeldEstimator.CleanSummary, workspace.Summary(AwkwardFolder));
        Assert.False(File.Exists(workspace.PathOf("run")));
    }

    [SkippableFact]
    public void Submit_WithSmallArraysAndAUsersOwnSettings_FindsItsJobsAndNoOthers()
    {
        workspace.Write("study.yaml", Studies.Small);
        workspace.Environment["SLURM_SANDBOX_SETTINGS"] = "MaxArraySize=2";
        var output = InSandbox("among-other-jobs.sh", Workspace.Executable);

        Assert.Contains("Submitted shards 0, 1 of 3 as job array 3.\nSubmitted shard 2 of 3 as job array 4.", output);
        Assert.Contains("Nothing to submit", output);
        Assert.Contains("waiting in Slurm's queue", output);
        Assert.Contains("Submitted shard 2 of 3 as job array 6.", output);
        Assert.Contains("queued: 1 3 6 7\n", output);
        Assert.Equal(Studies.SmallSummary, workspace.Summary());
    }

    private string InSandbox(string script, params string[] arguments)
    {
        Array.ForEach(["slurmctld", "slurmd", "sbatch", "munged"], program => OutsideProgram.Require(program));
        Skip.IfNot(Environment.IsPrivilegedProcess, "Starting Slurm needs root.");
        var (sandbox, steps) =
            (Repository.PathOf("tests/slurm-sandbox"), Repository.PathOf("tests/SimRunner.Tests/Cluster"));
        var outcome = workspace.RunProgram("bash", [sandbox, "bash", Path.Combine(steps, script), .. arguments]);
        Assert.True(outcome.ExitCode == 0, outcome.ToString());
        return outcome.Output;
    }
}
