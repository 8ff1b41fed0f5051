using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Cluster;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Storage;
using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Cluster;

public sealed class SubmissionTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly FakeSlurm slurm = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("out", "--time=5")]
    [InlineData("out", "-Q")]
    [InlineData("two\nlines", "-Q")]
    public void SecondSubmit_SendsOnlyWhatLeftTheQueue_AndReplacesTheMerge(string folder, string option)
    {
        Assert.Contains("shards 0, 1, 2 of 3 as job array 1.", Submit(slurm, folder, passed: option));
        Assert.Contains("Nothing to submit", Submit(slurm, folder, passed: option));
        slurm.Jobs[0].IsQueued = false;

        Assert.Contains("the merge as job 4.", Submit(slurm, folder, passed: option));
        Assert.Equal(["3", "4"], QueuedIds(slurm));
        Assert.Equal("afterany:3", slurm.Jobs[3].Option("dependency"));
    }

    [Theory]
    [InlineData("alpha")]
    [InlineData("beta")]
    public void UnrelatedJobs_WithOurOldNumbers_AreNeitherCountedNorCancelled(string cluster)
    {
        Submit(slurm);
        var later = new FakeSlurm(cluster);
        later.Add("/home/someone/array.sh", "sleep 1000", "--array=0-2");
        later.Add("(null)", "sleep 1000");
        var output = Submit(later);

        Assert.Contains("shards 0, 1, 2 of 3 as job array 3.", output);
        Assert.Equal(["1", "2", "3", "4"], QueuedIds(later));
        Assert.Equal("afterany:3", later.Jobs[3].Option("dependency"));
        Assert.Equal(cluster == "beta", output.Contains("went to the cluster 'alpha'"));
        Assert.Contains("Nothing to submit", Submit(slurm));
    }

    [Fact]
    public void Jobs_BelongToTheirFolderUnderAnyPath_ButNotToACopy()
    {
        Submit(slurm);
        Directory.CreateSymbolicLink(workspace.PathOf("link"), ".");
        Assert.Contains("Nothing to submit", Submit(slurm, "link/out/"));

        foreach (var file in Directory.GetFiles(workspace.PathOf("out"), "*", SearchOption.AllDirectories))
        {
            workspace.Write($"copy/{Path.GetRelativePath(workspace.PathOf("out"), file)}", File.ReadAllText(file));
        }

        Submit(slurm, "copy");
        Assert.Equal(["1", "2", "3", "4"], QueuedIds(slurm));
    }

    [Theory]
    [InlineData("out", "out", true)]
    [InlineData("it's out", "it's out", true)]
    [InlineData("out", "out-2", false)]
    [InlineData("out", "out side", false)]
    public void Numbers_LeftByTheFirstRelease_CountOnlyIfTheirScriptsNameTheFolder(
        string folder, string named, bool areOurs)
    {
        Submit(new FakeSlurm(), folder);
        Array.ForEach(Directory.GetFiles(workspace.PathOf($"{folder}/.simfarm"), "job-*"), File.Delete);
        workspace.Write($"{folder}/.simfarm/jobs", "1\n2\n");
        var root = Shell.Quote(workspace.PathOf(named));
        slurm.Add("(null)", $"#!/bin/bash\nsimfarm run x --out {root} --seed 7 --shard 0/3 &\n", "--array=0,2");
        var merge = slurm.Add("(null)", $"#!/bin/bash\nexec simfarm merge {root}\n");

        Assert.Contains(areOurs ? "shard 1 of 3" : "shards 0, 1, 2 of 3", Submit(slurm, folder));
        Assert.Equal(!areOurs, merge.IsQueued);
        Assert.Equal(areOurs ? "afterany:1:3" : "afterany:3", slurm.Jobs[^1].Option("dependency"));
    }

    [Theory]
    [InlineData("MaxArraySize = 3", null, null)]
    [InlineData("MaxArraySize = 1001\nSchedulerParameters = defer,max_array_tasks=3", 2, "afterany:2")]
    public void Shards_PastTheLargestArray_GoInSeveral(string settings, int? atOnce, string? thirdWaitsFor)
    {
        slurm.Settings = settings;
        Submit(slurm, shards: 7, atOnce: atOnce);

        Assert.Equal([[0, 1, 2], [0, 1, 2], [0], []], slurm.Jobs.Select(job => job.Tasks.ToArray()));
        Assert.Contains("--shard \"$((SLURM_ARRAY_TASK_ID + 6))/7\"", slurm.Jobs[2].Script);
        Assert.Equal(thirdWaitsFor, slurm.Jobs[2].Option("dependency"));
        Assert.Equal("afterany:1:2:3", slurm.Jobs[3].Option("dependency"));

        slurm.Jobs[1].IsQueued = false;
        Assert.Contains("Submitted shards 3, 4, 5 of 7", Submit(slurm, shards: 7));
    }

    [Fact]
    public void Submit_IntoAFolderOfOtherNumerics_SaysThatAllIsComputedAgain()
    {
        workspace.RunHere(Studies.OftenEmpty, numerics: 1000);

        Assert.Contains("every replication is computed again", Submit(slurm));
    }

    [Fact]
    public void Submit_RefusedHalfway_SendsTheRestLater()
    {
        (slurm.Settings, slurm.MostJobs) = ("MaxArraySize = 2", 1);
        Assert.Contains("Repeat the command", Assert.Throws<FailureException>(() => Submit(slurm)).Message);

        slurm.MostJobs = 3;
        Assert.Contains("Submitted shard 2 of 3", Submit(slurm));
        Assert.Equal("afterany:1:2", slurm.Jobs[^1].Option("dependency"));
    }

    [Fact]
    public void Submit_OfAnotherSplit_IsRefusedWhileJobsAreQueued()
    {
        Submit(slurm);
        Assert.EndsWith("scancel 1 2", Assert.Throws<FailureException>(() => Submit(slurm, shards: 4)).Message);
    }

    [Fact]
    public void Cluster_NamedInTheEnvironment_IsNamedToEveryProgram()
    {
        var client = SlurmClient.Chosen(name => name == "SBATCH_CLUSTERS" ? "alpha" : null) with
        {
            Call = (program, arguments) =>
            {
                Assert.Equal("--clusters=alpha", arguments[0]);
                return (program == "squeue" ? "CLUSTER: alpha\n" : "") + slurm.Call(program, [.. arguments.Skip(1)]);
            },
        };
        var output = new StringWriter();
        Create(client, "out", 3).Send(output, output);
        Create(client, "out", 3).Send(output, output);

        Assert.Contains("Nothing to submit", output.ToString());
        Assert.Throws<InputException>(() => SlurmClient.Chosen(_ => "alpha,beta"));
    }

    [Fact]
    public void DryRun_ShowsOnlyTheMissingShards_AndPassesOptionsOn()
    {
        workspace.RunHere(Studies.Small, shard: new Shard(1, 4));
        var output = new StringWriter();
        var absent = new SlurmClient((_, _) => throw new FailureException("There is no Slurm here."));
        Create(absent, "out", 4, null, "--time=5", "-p", "a b").Describe(output);

        Assert.Contains("--time=5 -p 'a b' --parsable --array=0,2-3 ", output.ToString());
        Assert.Contains("--time=5 -p 'a b' --parsable --dependency=afterany:", output.ToString());
    }

    [Theory]
    [InlineData(true, "--array=1-3", "--arr=1-3", "-a1-3", "-QW", "--wait", "--test", "-Mbeta", "--wrap=ls")]
    [InlineData(false, "--account=a", "-Aa", "-Q", "-Jaw", "--wait-all-nodes=1", "--cluster-constraint=a", "--time=5")]
    public void Options_ThatChangeWhatTheJobsAre_AreRefused(bool areRefused, params string[] options) => Assert.All(
        options,
        option => Assert.Equal(areRefused, Record.Exception(() => PassedOptions.Check([option])) is InputException));

    private static IEnumerable<string> QueuedIds(FakeSlurm cluster) =>
        cluster.Jobs.Where(job => job.IsQueued).Select(job => job.Id);

    private string Submit(
        FakeSlurm cluster, string folder = "out", int shards = 3, int? atOnce = null, params string[] passed)
    {
        var output = new StringWriter();
        Create(cluster.Client, folder, shards, atOnce, passed).Send(output, output);
        return output.ToString();
    }

    private Submission Create(SlurmClient client, string folder, int shards, int? atOnce = null, params string[] passed)
    {
        var (study, layout) =
            (StudyReader.Parse(Studies.Small, "study.yaml"), new FolderLayout(workspace.PathOf(folder)));
        var jobs = new SlurmJobs(layout, Manifest.Of(study, shards), passed, atOnce);
        return new Submission(study, layout, jobs, client, fresh: false);
    }
}
