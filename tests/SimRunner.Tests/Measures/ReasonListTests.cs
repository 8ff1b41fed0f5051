using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Tests.Measures;

public class ReasonListTests
{
    [Fact]
    public void Reasons_WithSemicolonsAndBrackets_AreReadAsWritten()
    {
        CountedReason[] reasons = [new("complete samples only; see (a)", 45), new("error in f(x) (line 2); again", 3)];
        Assert.Equal(reasons, ReasonList.Read(ReasonList.Write(reasons)));
    }
}
