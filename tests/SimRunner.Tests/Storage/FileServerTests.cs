using System.Runtime.Versioning;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Files;
using SimFarm.SimRunner.Storage;
using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Storage;

/// <summary>What shared disks do and local ones do not. faulty-disk.c stands in for them.</summary>
public sealed class FileServerTests : IDisposable
{
    private static readonly string[] Run = ["run", "study.yaml", "--out", "out", "--threads", "1"];

    private readonly Workspace workspace = new();

    public FileServerTests() => workspace.Write("study.yaml", Studies.OftenEmpty);

    public void Dispose() => workspace.Dispose();

    [SkippableTheory]
    [InlineData("fsync", "out/replications/")]
    [InlineData("close", "out/..")]
    public void Run_OverQuota_ExitsWithOne_PublishesNothingCutShort_AndCarriesOnLater(string call, string where)
    {
        Fault(call, where);
        var outcome = workspace.Run(Run);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("quota", outcome.Error);
        Assert.False(File.Exists(workspace.Layout().SummaryParquet));
        Assert.All(workspace.Parts(), path => Assert.True(new Part(path, _ => { }).IsSound));
        Assert.Empty(Directory.GetFiles(workspace.Root, "*.tmp", SearchOption.AllDirectories));
        workspace.RunHere(Studies.OftenEmpty);
        Assert.Equal(Studies.Clean(Studies.OftenEmpty), workspace.Summary());
    }

    [SkippableFact]
    public void Report_OverQuota_ExitsWithOne_AndKeepsTheEarlierPage()
    {
        workspace.RunHere(Studies.OftenEmpty);
        workspace.Write("out/report.html", "earlier");
        Fault("fsync", "out/");

        Assert.Equal((1, "earlier"), (workspace.Run("report", "out").ExitCode, workspace.Read("out/report.html")));
    }

    [SkippableFact]
    public void OutputSentToAFile_OverQuota_ExitsWithOne()
    {
        Fault("close", "list.txt");
        var outcome = workspace.RunProgram("sh", "-c", "exec \"$0\" list > list.txt", Workspace.Executable);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("quota", outcome.Error);
    }

    [SkippableFact]
    public void WithoutLocks_ShardsKeepEachOthersDrafts_AndASecondRunIsRefusedUntilTheFirstIsDead()
    {
        Fault("flock");
        string[] endless = [.. Run, "--replications", "1e8"];
        using var first = workspace.Start([.. endless, "--shard", "0/2"]);
        first.WaitUntil(() => workspace.Parts().Length > 0);
        var draft = workspace.Write($"out/replications/.shard-0-of-2.{Guid.NewGuid():N}.tmp", "half written");
        using var second = workspace.Start([.. endless, "--shard", "1/2"]);
        second.WaitUntil(() => File.Exists(workspace.PathOf("out/logs/shard-1-of-2.log")));
        second.Signal("KILL");

        Assert.True(File.Exists(draft));
        Assert.Contains("in use", workspace.Run(Run).Error);
        first.Signal("KILL");
        workspace.Succeed(Run);
    }

    [Fact]
    public void Shard_ThatSeesNoLockOfTheOthers_RemovesOnlyItsOwnDraftsAndAbandonedOnes()
    {
        workspace.RunHere(Studies.OftenEmpty, shard: new Shard(0, 2));
        string DraftOf(int shard) =>
            workspace.Write($"out/replications/.shard-{shard}-of-2.{Guid.NewGuid():N}.tmp", "");
        var (others, abandoned, _) = (DraftOf(0), DraftOf(0), DraftOf(1));
        File.SetLastWriteTimeUtc(abandoned, DateTime.UtcNow.AddDays(-2));
        workspace.RunHere(Studies.OftenEmpty, shard: new Shard(1, 2));

        Assert.Equal([others], Directory.GetFiles(workspace.Layout().Replications, "*.tmp"));
    }

    [Fact]
    public void Lease_OfAnotherMachine_HoldsUntilItIsNoLongerRenewed()
    {
        var path = workspace.PathOf("run.lock");
        var rival = workspace.Write("run.lock+shared+elsewhere+1+0", "");
        using (var sharer = Lease.TryTake(path, shared: true))
        {
            Assert.NotNull(sharer);
        }

        Assert.Null(Lease.TryTake(path, shared: false));
        File.SetLastWriteTimeUtc(rival, DateTime.UtcNow.AddHours(-1));
        using var alone = Lease.TryTake(path, shared: false);
        Assert.NotNull(alone);
        Assert.Null(Lease.TryTake(path, shared: true));
    }

    [SkippableFact]
    [SupportedOSPlatform("linux")]
    public void GroupsFolder_StaysOpenToTheGroup_WhateverTheUmask_AndNoFilesTimeIsSet()
    {
        const UnixFileMode Enter = UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.GroupExecute;
        workspace.RunHere(Studies.OftenEmpty);
        Fault("times");
        var script = "mkdir -m 2770 group; umask 077; for n in 50 60; do "
            + "\"$0\" run study.yaml --out group/results/a --replications $n || exit; done";
        var outcome = workspace.RunProgram("sh", "-c", script, Workspace.Executable);

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        var made = new DirectoryInfo(workspace.PathOf("group")).GetFileSystemInfos("*", SearchOption.AllDirectories);
        Assert.Contains(made, entry => entry.Name == "earlier");
        Assert.All(made, entry => Assert.Equal(
            entry is DirectoryInfo ? Enter
            : entry.Extension is ".lock" or ".log" ? UnixFileMode.GroupRead | UnixFileMode.GroupWrite
            : UnixFileMode.GroupRead,
            entry.UnixFileMode & (Enter | UnixFileMode.OtherRead | UnixFileMode.OtherWrite)));
        Assert.False(File.GetUnixFileMode(workspace.Layout().Replications).HasFlag(UnixFileMode.OtherWrite));
    }

    private void Fault(string fault, string where = "")
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        var source = Repository.PathOf("tests/SimRunner.Tests/Storage/faulty-disk.c");
        var built = workspace.RunProgram(
            OutsideProgram.Require("cc", "gcc"), "-shared", "-fPIC", source, "-o", "disk.so");
        Assert.True(built.ExitCode == 0, built.Error);
        (workspace.Environment["FAULT"], workspace.Environment["FAULT_IN"]) = (fault, where);
        workspace.Environment["LD_PRELOAD"] = workspace.PathOf("disk.so");
    }
}
