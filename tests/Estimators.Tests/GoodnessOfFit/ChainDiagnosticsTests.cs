using MathNet.Numerics.Distributions;
using SimFarm.Estimators.GoodnessOfFit;

namespace SimFarm.Estimators.Tests.GoodnessOfFit;

public class ChainDiagnosticsTests
{
    private const int Chains = 8, Draws = 8001;

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void EffectiveSize_OfAutoregression_IsTheKnownOne(double correlation)
    {
        var found = ChainDiagnostics.Of(Autoregression(correlation))!;

        // An autocorrelation time summed over about 5τ lags has a relative variance near 20τ / draws.
        var time = (1 + correlation) / (1 - correlation);
        Assert.Equal(1, found.EffectiveSize * time / (Chains * Draws), 3 * Math.Sqrt(20 * time / (Chains * Draws)));
        Assert.InRange(found.RHat, 0.999, 1.01);
        Assert.True(found.HasMixed);
    }

    [Fact]
    public void TailEffectiveSize_OfIndependentDraws_IsTheirNumber() =>
        Assert.Equal(1, ChainDiagnostics.Of(Autoregression(0))!.TailEffectiveSize / (Chains * Draws), 0.06);

    [Theory]
    [InlineData("one chain elsewhere")]
    [InlineData("one chain wider")]
    [InlineData("all drifting alike")]
    public void RHat_SeesChainsThatHaveNotMixed(string fault)
    {
        double Spoil(int chain, int draw, double value) => fault switch
        {
            "one chain elsewhere" => chain == 0 ? value + 1 : value,
            "one chain wider" => chain == 0 ? value * 3 : value,
            _ => value + 2.0 * draw / Draws,
        };

        var found = ChainDiagnostics.Of(
            [.. Autoregression(0)
                .Select((values, chain) => values.Select((value, draw) => Spoil(chain, draw, value)).ToArray())])!;
        Assert.True(found.RHat > 1.03, $"R-hat is {found.RHat}");
        Assert.False(found.HasMixed);
    }

    [Fact]
    public void EffectiveSize_IsUnchangedByHeavyTails()
    {
        var chains = Autoregression(0.5);
        var stretched =
            ChainDiagnostics.Of([.. chains.Select(chain => Array.ConvertAll(chain, value => Math.Exp(20 * value)))])!;
        Assert.Equal(ChainDiagnostics.Of(chains)!.EffectiveSize, stretched.EffectiveSize);
    }

    [Fact]
    public void Diagnostics_AreAbsentWhereNothingCanBeSaid()
    {
        Assert.Null(ChainDiagnostics.Of([[1, 2, 3]]));
        Assert.Null(ChainDiagnostics.Of([new double[100], [.. Enumerable.Repeat(1.0, 100)]]));
        Assert.Null(ChainDiagnostics.Of([[1, 2, 3, 4, 5, 6, 7, double.NaN]]));
    }

    private static double[][] Autoregression(double correlation)
    {
        var noise = new Normal(new Random(7));
        return [.. Enumerable.Range(0, Chains).Select(_ =>
        {
            var value = noise.Sample();
            return noise.Samples().Take(Draws)
                .Select(step => value = correlation * value + Math.Sqrt(1 - correlation * correlation) * step)
                .ToArray();
        })];
    }
}
