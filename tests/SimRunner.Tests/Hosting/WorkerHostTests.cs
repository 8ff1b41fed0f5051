using SimFarm.SimRunner.Hosting;

namespace SimFarm.SimRunner.Tests.Hosting;

/// <summary>Signals are tested on whole processes, in ResumeTests and ServeTests.</summary>
public sealed class WorkerHostTests
{
    [Fact]
    public void Host_ThrowsWhatItsWorkerThrew()
    {
        var error = new IOException("broken");
        Assert.Same(error, Assert.Throws<IOException>(() => WorkerHost.Run(_ => throw error)));
    }

    [Fact]
    public void Cancellation_WithoutASignal_IsNoInterruption() =>
        Assert.ThrowsAny<OperationCanceledException>(() => WorkerHost.Run(_ => throw new OperationCanceledException()));
}
