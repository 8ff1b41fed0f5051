using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Engine;

public sealed class ResumeTests : IDisposable
{
    // One series, so that a run of any length leaves work that a finished study can use.
    private const string Study = """
        family: weibull
        replications: 100000000
        theta: {shape: 1.5, scale: 2}
        censoring: {scheme: type-2, n: 60, r: 50}
        priors:
          mild: {shape: "gamma(3, 2)", scale: "gamma(2, 1)"}
        methods: [metropolis]
        """;

    private static readonly string[] Command = ["run", "study.yaml", "--out", "out", "--threads", "1"];

    private readonly Workspace workspace = new();

    public ResumeTests() => workspace.Write("study.yaml", Study);

    public void Dispose() => workspace.Dispose();

    [SkippableFact]
    public void Summary_AfterKillsAndSignals_IsThatOfACleanRun_AndNoBlockIsComputedTwice()
    {
        // The study would take hours, so it cannot end before its signal comes.
        OutsideProgram.Require("sh");
        foreach (var (signal, exitCode) in new[]
        {
            ("KILL", 137), ("TERM", 143), ("KILL", 137), ("INT", 130), ("KILL", 137),
        })
        {
            var before = workspace.Parts();
            using var run = workspace.Start(Command);
            run.WaitUntil(() => workspace.Parts().Length > before.Length);
            Assert.Equal(exitCode, run.Signal(signal).ExitCode);
            Assert.Subset(workspace.Parts().ToHashSet(), before.ToHashSet());
        }

        var partial = ResultsFolder.Open(workspace.PathOf("out"));
        Assert.False(partial.IsComplete);
        Assert.Equal(
            workspace.StoredFits(), partial.Rows.DistinctBy(row => row.Key.Value.Series).Sum(row => row.Replications));
        Assert.All(partial.Rows, row => Assert.Contains("unfinished", row.Warning));
        Assert.Matches(@"State: +stopped.*\nProgress: +\d\d?%.*\nETA: +\d", workspace.Succeed("status", "out").Output);

        var count = partial.Store.EndOf(partial.Store.Series.Single()) + 50;
        Assert.Contains("Resuming", workspace.Succeed([.. Command[..^2], "--replications", $"{count}"]).Error);
        Assert.Equal(Studies.Clean(Study.Replace("100000000", $"{count}")), workspace.Summary());
        Assert.Equal(count, workspace.StoredFits());
        Assert.Contains("complete", workspace.Succeed("status", "out").Output);
    }

    [Fact]
    public void SecondRun_InAFolderInUse_IsRefused()
    {
        using var first = workspace.Start(Command);
        first.WaitUntil(() => workspace.Parts().Length > 0);
        var second = workspace.Run([.. Command, "--fresh"]);

        Assert.Equal(1, second.ExitCode);
        Assert.Contains("in use", second.Error);
        Assert.Contains("running", workspace.Succeed("status", "out").Output);
    }

    [SkippableFact]
    public void Run_ThatCannotWrite_ExitsWithOne_AndCarriesOnLater()
    {
        // A limit on file size stands in for a full disk. The runtime's own double mapping of code would hit it too.
        var shell = OutsideProgram.Require("sh");
        workspace.Write("study.yaml", Studies.Small);
        workspace.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        var outcome = workspace.RunProgram(
            shell, ["-c", "trap '' XFSZ; ulimit -f 40; exec \"$@\"", "sh", Workspace.Executable, .. Command]);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("the same command carries on", outcome.Error);
        workspace.RunHere(Studies.Small);
        Assert.Equal(Studies.SmallSummary, workspace.Summary());
    }

    [Theory]
    [InlineData("a flipped bit")]
    [InlineData("a lost end")]
    [InlineData("empty")]
    public void DamagedBlock_IsSetAsideAndComputedAgain(string damage)
    {
        workspace.RunHere(Studies.Small);
        var part = workspace.Parts()[0];
        var bytes = File.ReadAllBytes(part);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(part, damage switch { "a lost end" => bytes[..^100], "empty" => [], _ => bytes });
        workspace.RunHere(Studies.Small);

        Assert.Equal(Studies.SmallSummary, workspace.Summary());
        Assert.Single(Directory.GetFiles(workspace.Layout().Damaged));
    }
}
