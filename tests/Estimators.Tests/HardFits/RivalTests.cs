using SimFarm.Estimators.Models;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Tests.HardFits;

/// <summary>Families whose two parameters both have a unit of time. Only rivals cost a study many climbs.</summary>
public class RivalTests
{
    [Theory]
    [InlineData(
        false, "cdf", "pnorm(sqrt(b / x) * (x / a - 1)) + exp(2 * b / a) * pnorm(-sqrt(b / x) * (x / a + 1))")]
    [InlineData(false, "pdf", "sqrt(b / (2 * pi * x^3)) * exp(-b * (x - a)^2 / (2 * a^2 * x))")]
    [InlineData(false, "cumulative-hazard", "a / b * (exp(b * x) - 1)")]
    [InlineData(false, "survival", "exp(-a * x - b * x^2 / 2)")]
    [InlineData(true, "survival", "0.3 * exp(-a * x) + 0.7 * exp(-b * x)")]
    [InlineData(true, "pdf", "0.3 * a * exp(-a * x) + 0.7 * b * exp(-b * x)")]
    [InlineData(true, "cdf", "(1 - exp(-a * x)) * (1 - exp(-(b * x)^2))")]
    public void Places_AreRivals_IfEachHasATermOfItsOwn(bool areRivals, string form, string formula)
    {
        Model model = Model.Of(PublishedFamilies.Typed("a b", form, formula));
        Assert.Equal(2, Component.Of(model, Symmetry.Of(model), model.Laws).Length);
        Assert.Equal(areRivals, Component.AreRivals(model, Symmetry.Of(model), model.OnlyLaw));
    }
}
