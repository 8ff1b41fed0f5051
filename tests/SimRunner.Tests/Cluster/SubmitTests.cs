using SimFarm.SimRunner.Cluster;
using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Cluster;

public sealed class SubmitTests : IDisposable
{
    private const string AwkwardFolder = "it's a \"100%j\" $(touch run) `folder`";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void DryRun_ShowsOnlyTheMissingShards_AndPassesOptionsOn()
    {
        workspace.RunHere(Studies.Small, shard: new Shard(1, 4));
        workspace.Write("study.yaml", Studies.Small);
        var output = workspace.Succeed(
            "submit", "study.yaml", "--shards", "4", "--out", "out", "--dry-run", "--", "--time=5", "-p", "a b").Output;

        Assert.Contains("--time=5 -p 'a b' --parsable --array=0,2-3 ", output);
        Assert.Contains("--time=5 -p 'a b' --parsable --dependency=afterany:", output);
    }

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
    public void Slurm_WithACancelledAndARequeuedTask_GivesTheSummaryOfACleanRun()
    {
        Array.ForEach(["slurmctld", "slurmd", "sbatch", "munged"], program => OutsideProgram.Require(program));
        Skip.IfNot(Environment.IsPrivilegedProcess, "Starting Slurm needs root.");

        // Slurm can take a second or two to deliver a signal, and each shard must still be at work by then.
        var study = Studies.Long.Replace("draws: 15000", "draws: 35000", StringComparison.Ordinal);
        workspace.Write("study.yaml", study);
        var outcome = workspace.RunProgram(
            "bash",
            Repository.PathOf("tests/slurm-sandbox"),
            "bash",
            Repository.PathOf("tests/SimRunner.Tests/Cluster/cancel-and-resubmit.sh"),
            Workspace.Executable,
            AwkwardFolder);

        Assert.True(outcome.ExitCode == 0, outcome.ToString());
        Assert.True(outcome.Output.Contains("shard 0 of 3 is missing", StringComparison.Ordinal), outcome.ToString());
        Assert.Equal(2, outcome.Output.Split("Submitted shard").Length - 1);
        Assert.Contains("Submitted shard 0 of 3", outcome.Output);
        Assert.Contains("on 1 thread", workspace.Read($"{AwkwardFolder}/logs/shard-2-of-3.log"));
        Assert.Equal(Studies.Clean(study), workspace.Summary(AwkwardFolder));
        Assert.False(File.Exists(workspace.PathOf("run")));
    }
}
