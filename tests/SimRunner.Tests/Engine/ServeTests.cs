using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Engine;

public sealed class ServeTests
{
    [SkippableFact]
    public void Serve_SetsABadFileAside_GoesOn_AndResumesAfterARestart()
    {
        OutsideProgram.Require("sh");
        using var workspace = new Workspace();
        workspace.Write("queue/bad.yaml", "family: weibul\n");
        using (var server = workspace.Start("serve", "queue", "--threads", "1"))
        {
            server.WaitUntil(() => File.Exists(workspace.PathOf("queue/failed/bad.yaml")));
            workspace.Write("queue/long.yaml", Studies.Long);
            server.WaitUntil(() => workspace.Parts("queue/results/long").Length > 0);
            Assert.Equal(143, server.Signal("TERM").ExitCode);
        }

        Assert.Contains("Resuming", workspace.Succeed("serve", "queue", "--once").Error);
        Assert.Equal(Studies.LongSummary, workspace.Summary("queue/results/long"));
        Assert.Equal(Studies.Long, workspace.Read("queue/done/long.yaml"));
        Assert.Contains("bad.yaml:1", workspace.Read("queue/failed/bad.yaml.error.txt"));
    }
}
