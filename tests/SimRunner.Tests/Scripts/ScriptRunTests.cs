using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Storage;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Scripts;

/// <summary>Scripts in whole runs: shards, edits, signals and commands.</summary>
public sealed class ScriptRunTests : IDisposable
{
    private const string Text = """
        family: exponential
        theta: {scale: 2}
        censoring: {scheme: complete, n: 10}
        methods: [mle, mine]
        replications: 100
        """;

    private const string Mine = """
        import random
        def mine(sample):
            if sample.times[0] < 0.05:
                raise ValueError("too early")
            return {"scale": random.choice(sample.times)}
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [SkippableFact]
    public void Shards_MergeWithoutTheScript_AndAnEditRedoesOnlyItsMethod()
    {
        using var script = new Scripted("mine.py", Mine);
        Study study = script.Read(Text);
        Run(study, "whole", threads: 2);
        Run(study, "parts", shard: Shard.Parse("0/2"));
        Run(study, "parts", shard: Shard.Parse("1/2"));

        // In another process, which knows the message only from the stored files.
        Assert.Contains("ValueError in line 4: too early", workspace.Succeed("merge", "parts").Output);
        Assert.Equal(workspace.Read("whole/summary.csv"), workspace.Read("parts/summary.csv"));

        using var edited = new Scripted("mine.py", Mine.Replace("0.05", "0"));
        Run(edited.Read(Text), "whole");
        Assert.Contains("Computed 100 fits", workspace.Read("whole/logs/run.log"));
        Assert.DoesNotContain("too early", workspace.Read("whole/summary.csv"));
        Assert.Single(Directory.GetDirectories(workspace.PathOf("whole/earlier")));
    }

    [SkippableTheory]
    [InlineData("INT", 130)]
    [InlineData("KILL", 137)]
    public void Signal_LeavesNeitherTheInterpreterNorItsChild(string signal, int exitCode)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It looks for processes in /proc.");
        OutsideProgram.Require("Rscript");
        workspace.Write("study.yaml", Text);
        workspace.Write("mine.R", """
            mine <- function(sample) system(paste("echo", Sys.getpid(), "$$ > a; mv a pids; exec sleep 1000"))
            """);
        using var run = workspace.Start("run", "study.yaml", "--with", "mine.R", "--threads", "1");
        run.WaitUntil(() => File.Exists(workspace.PathOf("pids")));
        string[] processes = workspace.Read("pids").Trim().Split(' ');
        Assert.All(processes, id => Assert.True(IsAlive(id)));

        Outcome outcome = run.Signal(signal);

        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.DoesNotContain("failed", outcome.Error);

        // The time only guards against a test that hangs.
        Assert.True(SpinWait.SpinUntil(() => !processes.Any(IsAlive), TimeSpan.FromMinutes(4)));
    }

    [Fact]
    public void MissingInterpreter_IsBadInput_BeforeAnyWork()
    {
        workspace.Environment["SIMFARM_RSCRIPT"] = "no-such-program";
        Outcome outcome = workspace.Run("run", workspace.Write("a.yaml", Text), "--with", workspace.Write("a.R", "1"));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("no-such-program", outcome.Error);
        Assert.False(Directory.Exists(workspace.PathOf("results")));
    }

    [Fact]
    public void Serve_RunsNoScriptOfItsQueue()
    {
        string study = workspace.Write("queue/mine.yaml", Text);
        File.SetLastWriteTimeUtc(study, DateTime.UtcNow.AddHours(-1));
        workspace.Write("queue/mine.py", "open('ran', 'w')\n" + Mine);

        workspace.Run("serve", "queue", "--once");

        Assert.True(File.Exists(workspace.PathOf("queue/failed/mine.yaml")));
        Assert.Empty(Directory.GetFiles(workspace.Root, "ran", SearchOption.AllDirectories));
    }

    /// <summary>A process that has ended may wait for ever to be reaped, as in a container.</summary>
    private static bool IsAlive(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return false;
        }
    }

    private void Run(Study study, string folder, int threads = 1, Shard? shard = null) =>
        new StudyRun(study, new FolderLayout(workspace.PathOf(folder)), threads, shard).Execute(null, default);
}
