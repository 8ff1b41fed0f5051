using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Queue;

public sealed class ServeTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [SkippableFact]
    public void Serve_SetsABadFileAside_TakesOneThatComesLater_AndStopsOnASignal()
    {
        OutsideProgram.Require("sh");
        workspace.Write("queue/bad.yaml", "family: weibul\n");
        using var server = workspace.Start("serve", "queue");
        server.WaitUntil(() => File.Exists(workspace.PathOf("queue/failed/bad.yaml")));
        File.Move(workspace.Write("small.yaml", Studies.Small), workspace.PathOf("queue/small.yaml"));
        server.WaitUntil(() => File.Exists(workspace.PathOf("queue/done/small.yaml")));

        Assert.Equal(143, server.Signal("TERM").ExitCode);
        Assert.Equal(Studies.SmallSummary, workspace.Summary("queue/results/small"));
        Assert.Contains("bad.yaml:1", workspace.Read("queue/failed/bad.yaml.error.txt"));
        Assert.Contains("bad.yaml is set aside", workspace.Read("queue/serve.log"));
    }

    [SkippableFact]
    public void Serve_AfterARestart_ResumesTheStudyThatWasRunning()
    {
        OutsideProgram.Require("sh");
        workspace.Write("queue/study.yaml", HeldEstimator.Study);
        using (var server = workspace.StartAndHold("serve", "queue", "--threads", "1"))
        {
            Assert.Equal(130, server.Signal("INT").ExitCode);
        }

        var outcome = workspace.RunProgram(OwnProgram.Executable, "serve", "queue", "--once");
        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains("Resuming", outcome.Error);
        Assert.Equal(HeldEstimator.CleanSummary, workspace.Summary("queue/results/study"));
        Assert.Equal(HeldEstimator.Study, workspace.Read("queue/done/study.yaml"));
    }
}
