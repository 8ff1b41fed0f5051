using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Tests.Families;

public class FamilyCheckTests
{
    [Theory]
    [InlineData("exp(-a * x)", "falls")]
    [InlineData("a * exp(-a * x)", "no distribution")]
    [InlineData("a * x * exp(-a * x)", "falls")]
    [InlineData("1 - exp(a * x)", "outside 0 to 1")]
    [InlineData("1 + exp(-a * x)", "outside 0 to 1")]
    [InlineData("a * x", "outside 0 to 1")]
    [InlineData("x^a", "outside 0 to 1")]
    [InlineData("1.001 * (1 - exp(-a * x))", "outside 0 to 1")]
    [InlineData("1 - exp(-a * (x + 1))", "starts at")]
    [InlineData("1 - a * exp(-x)", "no distribution")]
    [InlineData("pnorm(x / a)", "starts at 0.5")]
    [InlineData("1 - exp(-a * x) * (1 + sin(50 * a * x) / 9)", "no distribution")]
    [InlineData("1 - exp(-a * floor(x))", "jumps")]
    [InlineData("1 - exp(-sqrt(x - a))", "no distribution")]
    [InlineData("sqrt(-1 - a * x)", "undefined")]
    [InlineData("1 - exp(-a)", "does not depend on x")]
    [InlineData("1 - exp(-x)", "does not depend on the parameter 'a'")]
    [InlineData("1 - exp(-b * x)", "unknown name 'b'")]
    public void Cdf_ThatIsNone_IsRefused(string cdf, string cause)
    {
        var fault = Assert.Throws<DefinitionException>(() => Model.Of(Typed(cdf)).Verify());
        Assert.Contains(cause, fault.Message);
        Assert.Equal("cdf", fault.Key);
    }

    [Theory]
    [InlineData("(1 - exp(-a * x)) / 2", 0.5)]
    [InlineData("0.999 * (1 - exp(-a * x))", 0.001)]
    [InlineData("1 - a^(exp(-x) - 1)", 0.25)]
    public void Cdf_ThatEndsBelowOne_IsACure_UnlessTheSupportEnds(string cdf, double cured)
    {
        var model = Model.Of(Typed(cdf));
        model.Verify([4]);
        Assert.Equal(cured, model.OnlyLaw.CuredShare([4]), 1e-12);
        Assert.Equal(double.PositiveInfinity, model.OnlyLaw.Quantile(0.9995, [4]));

        var bounded = Model.Of(Typed(cdf) with { Upper = "50" });
        Assert.Contains("ends at", Assert.Throws<DefinitionException>(() => bounded.Verify([4])).Message);
    }

    [Fact]
    public void Cdf_ThatHoldsOnlyForSomeValues_IsJudgedAtTheGivenOnes()
    {
        var transmuted = Model.Of(Typed("(1 - exp(-x)) * (1 + a * exp(-x))"));
        transmuted.Verify();
        transmuted.Verify([0.9]);
        Assert.Contains("a = 1.5", Assert.Throws<DefinitionException>(() => transmuted.Verify([1.5])).Message);
    }

    [Theory]
    [InlineData("1 - exp(-(x / a)^40)", 1e9)]
    [InlineData("1 - exp(-(x / a)^40)", 1e-9)]
    [InlineData("1 - (1 + x + x^2 / 2 * a / (1 + a)) * exp(-x)", 1)]
    [InlineData("1 - (1 + x)^(-a)", 0.02)]
    [InlineData("x^3 / (a + x^3 + x^2)", 1e6)]
    [InlineData("(exp(a * x) - 1) / (exp(a * x) + 1)", 2)]
    [InlineData("(exp(a * x) - 1) / (exp(a * x) + a)", 1e-3)]
    [InlineData("1 - 1 / cosh(a * x)", 2)]
    public void Cdf_ThatIsSteepOrHeavyOrOverflows_IsAccepted(string cdf, double a)
    {
        var family = Model.Of(Typed(cdf));
        family.Verify();
        family.Verify([a]);
        Assert.Equal(0.7, family.OnlyLaw.Cdf(family.OnlyLaw.Quantile(0.7, [a]), [a]), 1e-10);
    }

    [Fact]
    public void QuantileAndPdf_AreCheckedAgainstTheCdf()
    {
        var right = Typed("1 - exp(-a * x)") with { Quantile = "-log(1 - p) / a", Pdf = "a * exp(-a * x)" };
        Model.Of(right).Verify();
        Assert.Equal("quantile", KeyAtFault(right with { Quantile = "-log(p) / a" }));
        Assert.Equal("pdf", KeyAtFault(right with { Pdf = "exp(-a * x)" }));
        Assert.Equal("pdf", KeyAtFault(right with { Pdf = "a * exp(-a * y)" }));
        Assert.Equal("support", KeyAtFault(right with { Lower = "a", Upper = "0" }));

        static string? KeyAtFault(FamilyDefinition d) =>
            Assert.Throws<DefinitionException>(() => Model.Of(d).Verify()).Key;
    }

    private static FamilyDefinition Typed(string cdf) => new("typed", [new("a")], FamilyForm.Cdf, cdf);
}
