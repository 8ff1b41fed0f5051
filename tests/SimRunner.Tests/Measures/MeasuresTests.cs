using MathNet.Numerics.Distributions;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Tests.Measures;

public class MeasuresTests
{
    [Fact]
    public void PointMeasures_MatchHandCalculation()
    {
        // Errors -1, 0, 1, 4 have variance 14/3; their squares 1, 0, 1, 16 have variance 59.
        var byName = Points([1, 2, 3, 6], truth: 2).ByName;
        var sd = Math.Sqrt(14.0 / 3);

        AssertValue(3, sd / 2, byName["mean"]);
        AssertValue(1, sd / 2, byName["bias"]);
        AssertValue(4.5, Math.Sqrt(59) / 2, byName["mse"]);
        AssertValue(Math.Sqrt(4.5), Math.Sqrt(59) / 4 / Math.Sqrt(4.5), byName["rmse"]);
        AssertValue(sd, sd / Math.Sqrt(6), byName["empirical_se"]);
        Assert.Equal((0.5, 1), (byName["median_bias"].Value, byName["median_abs_error"].Value));
    }

    [Fact]
    public void PointMeasures_TinySpreadBesideTheMean_KeepTheirDigits() =>
        Assert.Equal(1, Points([1e12 - 1, 1e12, 1e12 + 1], truth: 0).ByName["empirical_se"].Value, 9);

    [Fact]
    public void IntervalMeasures_MatchHandCalculation()
    {
        var measures = new IntervalMeasures();
        measures.Add(0, 2, truth: 1);
        measures.Add(1, 3, truth: 1);
        measures.Add(2, 7, truth: 1);

        AssertValue(3, 1, measures.ByName["ail"]);
        AssertValue(2.0 / 3, Math.Sqrt(2.0 / 27), measures.ByName["cp"]);
        AssertValue(1, Math.Sqrt(1.0 / 3), measures.ByName["mean_lower"]);
        AssertValue(4, Math.Sqrt(7.0 / 3), measures.ByName["mean_upper"]);
        Assert.Empty(measures.Warnings);
    }

    [Fact]
    public void IntervalMeasures_OpenIntervals_CountForCoverageAndTheMedianButNotTheAverages()
    {
        var measures = new IntervalMeasures();
        measures.Add(0, double.PositiveInfinity, truth: 1);
        measures.Add(double.NegativeInfinity, 0.5, truth: 1);
        measures.Add(0, 2, truth: 1);
        measures.Add(1, 3, truth: 1);
        measures.Add(2, 7, truth: 1);

        AssertValue(3, 1, measures.ByName["ail"]);
        AssertValue(1, Math.Sqrt(1.0 / 3), measures.ByName["mean_lower"]);
        AssertValue(0.6, Math.Sqrt(0.24 / 5), measures.ByName["cp"]);
        AssertValue(0.4, Math.Sqrt(0.24 / 5), measures.ByName["open_share"]);
        Assert.Equal(new MeasureValue(5, null), measures.ByName["median_length"]);
        Assert.Matches("^2 of 5 intervals are open.*without a standard error$", Assert.Single(measures.Warnings));
    }

    [Fact]
    public void IntervalMeasures_AllOpen_HaveOnlySharesAndSayWhy()
    {
        var measures = new IntervalMeasures();
        measures.Add(0, double.PositiveInfinity, truth: 1);
        measures.Add(2, double.PositiveInfinity, truth: 1);

        Assert.Equal(["cp", "open_share", "miss_below", "miss_above"], measures.ByName.Keys);
        Assert.Contains("infinite", Assert.Single(measures.Warnings));
    }

    [Fact]
    public void PointMeasures_OneReplication_HaveNoStandardErrorAndWarn()
    {
        var measures = Points([3], truth: 2);

        Assert.Equal(new MeasureValue(1, null), measures.ByName["bias"]);
        Assert.DoesNotContain("empirical_se", measures.ByName.Keys);
        Assert.Contains("only one", Assert.Single(measures.Warnings));
    }

    [Fact]
    public void PointMeasures_Overflow_IsLeftOutWithAWarning()
    {
        var measures = Points([1, 1e200, 2], truth: 0);

        Assert.Equal(["mean", "bias", "median_bias", "median_abs_error", "mae"], measures.ByName.Keys);
        Assert.Contains("overflow", Assert.Single(measures.Warnings));
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(10_000)]
    public void PointMeasures_WarnOfInfiniteVarianceButNotOfSkewness(int replications)
    {
        var random = new Random(1);
        int Warned(Func<double> estimate) => Enumerable.Range(0, 100)
            .Count(_ => Points(Enumerable.Range(0, replications).Select(_ => estimate()), truth: 1).Warnings.Any());

        // The laws of the power MLE from three failures and of the exponential MLE from eight.
        Assert.InRange(Warned(() => 3 / Gamma.Sample(random, 2, 1)), 98, 100);
        Assert.Equal(0, Warned(() => Gamma.Sample(random, 8, 8)));
    }

    [Fact]
    public void PointMeasures_OneWildValueAmongTameOnes_Warn() =>
        Assert.Contains(
            "dominate", Assert.Single(Points([.. Enumerable.Range(0, 999).Select(i => Math.Sin(i)), 50], 0).Warnings));

    [Theory]
    [InlineData(40)]
    [InlineData(1000)]
    public void IntervalMeasures_OneHugeLength_WarnsAndPointsToTheMedian(int replications)
    {
        var measures = new IntervalMeasures();
        for (var i = 1; i < replications; i++)
        {
            measures.Add(0, 2 + Math.Sin(i), truth: 1);
        }

        Assert.Empty(measures.Warnings);
        measures.Add(0, 7e90, truth: 1);

        Assert.Matches("dominate the average length .* 100%.*median length$", Assert.Single(measures.Warnings));
    }

    private static PointMeasures Points(IEnumerable<double> estimates, double truth)
    {
        var measures = new PointMeasures();
        foreach (var estimate in estimates)
        {
            measures.Add(estimate, truth);
        }

        return measures;
    }

    private static void AssertValue(double value, double mcse, MeasureValue measured)
    {
        Assert.Equal(value, measured.Value, 12);
        Assert.Equal(mcse, measured.Mcse!.Value, 12);
    }
}
