using SimFarm.SimRunner.Engine;

namespace SimFarm.SimRunner.Tests.Engine;

public class RehearsalTests
{
    /// <summary>A run ignores the rehearsal, so a fault in it would show only as a slower start.</summary>
    [Fact]
    public async Task Rehearsal_RunsToItsEnd() => Assert.Null(await Record.ExceptionAsync(Rehearsal.Start));
}
