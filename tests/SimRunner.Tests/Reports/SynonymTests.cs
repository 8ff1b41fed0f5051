using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Tests.Reports;

public class SynonymTests
{
    [Theory]
    [InlineData("target", "R(1)", "reliability(1.0)", "R(2)")]
    [InlineData("target", "1 - hazard(1)", "1-h(1)", "1 - R(1)")]
    [InlineData("method", "metropolis", "MCMC", "mle")]
    [InlineData("method", "ls", "ls", "least-squares")]
    [InlineData("loss", "SEL", "squared-error", "absolute")]
    [InlineData("loss", "linex(0.5)", "LLF(.5)", "linex(-0.5)")]
    [InlineData("interval", "bootstrap-p", "Boot-p", "bootstrap-t")]
    public void Value_IsFoundByAnyOfItsNames(string column, string held, string typed, string other) =>
        Assert.Equal([held], new Synonyms(column, [other, held]).Find(typed));

    [Theory]
    [InlineData("R(1)", "reliability(1)")]
    [InlineData("reliability(1)", "S(1)")]
    [InlineData("LINEX(−2)", "LLF(-2)")]
    [InlineData("least-squares", "LSE")]
    [InlineData("Wald", "aci")]
    public void Heading_IsGivenByAnyName(string printed, string typed) => Assert.Equal(
        ["mine"], new Renaming([new(typed, "mine")]).Apply(new Table("", [printed], [], [])).Side);

    [Fact]
    public void Reference_IsGivenByAnyName() => Assert.Equal(
        1,
        new EstimatorName(["MCMC", "LLF(.50)"])
            .FindIn([("metropolis", "p", "linex(-0.5)"), ("metropolis", "p", "linex(0.5)")]));
}
