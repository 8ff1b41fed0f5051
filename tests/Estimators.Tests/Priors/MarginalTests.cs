using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Priors;

namespace SimFarm.Estimators.Tests.Priors;

public class MarginalTests
{
    private static readonly Dictionary<string, Func<double, double>> LogDensities = new()
    {
        ["gamma(2.5, 3)"] = x => Gamma.PDFLn(2.5, 3, x),
        ["gamma(scale=4, shape=2)"] = x => Gamma.PDFLn(2, 0.25, x),
        ["Gamma(rate = 4, 2)"] = x => Gamma.PDFLn(2, 4, x),
        ["inverse-gamma(3, 2)"] = x => InverseGamma.PDFLn(3, 2, x),
        ["power(-1.5)"] = x => -1.5 * Math.Log(x),
        ["flat"] = _ => 0,
        ["uniform(0, 2)"] = _ => 0,
        ["normal(1, 0.5)"] = x => Normal.PDFLn(1, 0.5, x),
        ["lognormal(1, 0.5)"] = x => LogNormal.PDFLn(1, 0.5, x),
        ["beta(2, 3.5)"] = x => Beta.PDFLn(2, 3.5, x),
        ["chi-square(5)"] = x => ChiSquared.PDFLn(5, x),
        ["gamma(c + 1, 2) * power(-c)"] = x => Gamma.PDFLn(1, 2, x),
    };

    public static TheoryData<string> Texts => [.. LogDensities.Keys];

    [Theory]
    [MemberData(nameof(Texts))]
    public void Kernel_IsTheDensityUpToAConstant(string text) =>
        Assert.Equal(
            LogDensities[text](0.8) - LogDensities[text](0.3),
            LogKernel(text, 0.8) - LogKernel(text, 0.3),
            1e-12);

    [Theory]
    [InlineData("gamma(3, 2) * power(-1)", true, 1.0, 0.5)]
    [InlineData("gamma(3, 2) * power(-3)", false, null, null)]
    [InlineData("gamma(1e6, 1e3) * flat", true, 1e3, 1.0)]
    [InlineData("normal(0, 1)", true, 0.7978845608028654, 0.3633802276324186)]
    [InlineData("uniform(1, 3) * power(1)", true, 13.0 / 6, 11.0 / 36)]
    [InlineData("inverse-gamma(2, 3)", true, 3.0, null)]
    [InlineData("inverse-gamma(0, 1)", false, null, null)]
    [InlineData("flat", false, null, null)]
    public void Moments_OfProductsAndTruncations_AreFound(string text, bool isProper, double? mean, double? variance)
    {
        BoundMarginal prior = Bind(text);
        Assert.Equal(
            (isProper, mean is null, variance is null),
            (prior.IsProper, prior.Mean is null, prior.Variance is null));
        Assert.Equal(mean ?? 0, prior.Mean ?? 0, 1e-7);
        Assert.Equal(variance ?? 0, prior.Variance ?? 0, 1e-7);
    }

    [Theory]
    [InlineData("gama(1, 2)", "Did you mean 'gamma'")]
    [InlineData("gamma(1)", "takes 2 arguments")]
    [InlineData("gamma(1, -2)", "cannot be negative")]
    [InlineData("normal(0, 0)", "above 0")]
    [InlineData("uniform(-3, -1)", "no weight")]
    [InlineData("1/theta", "power(-1)")]
    public void FaultyPrior_IsRefusedWithItsCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<DefinitionException>(() => Bind(text)).Message);

    private static double LogKernel(string text, double value)
    {
        var kernel = new Kernel(Bind(text).LogKernel(value));
        kernel.Run();
        return kernel[0][0];
    }

    private static BoundMarginal Bind(string text) =>
        Marginal.Parse(text).Bind(new Parameter("theta"), new Dictionary<string, double> { ["c"] = 2 });
}
