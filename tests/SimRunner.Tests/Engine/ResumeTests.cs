using SimFarm.SimRunner.Storage;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Engine;

public sealed class ResumeTests : IDisposable
{
    private const long AllFits = 2 * 2 * 6000;

    private static readonly string[] Command = ["run", "study.yaml", "--out", "out", "--threads", "1"];

    private readonly Workspace _workspace = new();

    public ResumeTests() => _workspace.Write("study.yaml", Studies.Long);

    public void Dispose() => _workspace.Dispose();

    [SkippableFact]
    public void Summary_AfterKillsAndSignals_IsThatOfACleanRun_AndNoBlockIsComputedTwice()
    {
        OutsideProgram.Require("sh");
        foreach (var (signal, exitCode) in new[] { ("KILL", 137), ("TERM", 143), ("KILL", 137), ("INT", 130), ("KILL", 137) })
        {
            var before = _workspace.Parts();
            using var run = _workspace.Start(Command);
            run.WaitUntil(() => _workspace.Parts().Length > before.Length);
            Assert.Equal(exitCode, run.Signal(signal).ExitCode);
            Assert.Subset(_workspace.Parts().ToHashSet(), before.ToHashSet());
        }

        var partial = ResultsFolder.Open(_workspace.PathOf("out"));
        Assert.False(partial.IsComplete);
        Assert.Equal(_workspace.StoredFits(), partial.Rows.DistinctBy(row => row.Key.Value.Series).Sum(row => row.Replications));
        Assert.All(partial.Rows, row => Assert.Equal(row.Replications < 6000, row.Warning?.Contains("unfinished") ?? false));
        Assert.Matches(@"State: +stopped.*\nProgress: +\d\d?%.*\nETA: +\d", _workspace.Succeed("status", "out").Output);

        Assert.Contains("Resuming", _workspace.Succeed(Command[..^2]).Error);
        Assert.Equal(Studies.LongSummary, _workspace.Summary());
        Assert.Equal(AllFits, _workspace.StoredFits());
        Assert.Contains("complete", _workspace.Succeed("status", "out").Output);
    }

    [Fact]
    public void SecondRun_InAFolderInUse_IsRefused()
    {
        using var first = _workspace.Start([.. Command, "--replications", "1e8"]);
        first.WaitUntil(() => _workspace.Parts().Length > 0);
        var second = _workspace.Run([.. Command, "--fresh"]);

        Assert.Equal(1, second.ExitCode);
        Assert.Contains("in use", second.Error);
        Assert.Contains("running", _workspace.Succeed("status", "out").Output);
    }

    [SkippableFact]
    public void Run_ThatCannotWrite_ExitsWithOne_AndCarriesOnLater()
    {
        // A limit on file size stands in for a full disk. The runtime's own double mapping of code would hit it too.
        var shell = OutsideProgram.Require("sh");
        _workspace.Write("study.yaml", Studies.Small);
        _workspace.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        var outcome = _workspace.RunProgram(
            shell, ["-c", "trap '' XFSZ; ulimit -f 40; exec \"$@\"", "sh", Workspace.Executable, .. Command]);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("the same command carries on", outcome.Error);
        _workspace.RunHere(Studies.Small);
        Assert.Equal(Studies.SmallSummary, _workspace.Summary());
    }

    [Theory]
    [InlineData("a flipped bit")]
    [InlineData("a lost end")]
    [InlineData("empty")]
    public void DamagedBlock_IsSetAsideAndComputedAgain(string damage)
    {
        _workspace.RunHere(Studies.Small);
        var part = _workspace.Parts()[0];
        var bytes = File.ReadAllBytes(part);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(part, damage switch { "a lost end" => bytes[..^100], "empty" => [], _ => bytes });
        _workspace.RunHere(Studies.Small);

        Assert.Equal(Studies.SmallSummary, _workspace.Summary());
        Assert.Single(Directory.GetFiles(_workspace.Layout().Damaged));
    }
}
