using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests.Methods;

public class DrawQuantilesTests
{
    /// <summary>Whole weights, so that a weighted draw is the same as repeated ones, and every sum is exact.</summary>
    [Theory]
    [InlineData(15, 1)]
    [InlineData(2000, 1)]
    [InlineData(2000, 6)]
    public void Limits_AreThoseOfAFullSort(int count, int heaviest)
    {
        var random = new Random(3);
        Lanes[] Fill(Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => Lanes.From(_ => next()))];
        Lanes[] values = Fill(() => Math.Round(1 / random.NextDouble(), 3));
        Lanes[] weights = heaviest == 1 ? [] : Fill(() => random.Next(heaviest));
        var quantiles = new DrawQuantiles();
        Lanes median = quantiles.Quantile(0.5, values, weights, Mask.Every);
        (Lanes lower, Lanes upper) = quantiles.Interval(IntervalKind.EqualTail, 0.75, values, weights, Mask.Every);
        (Lanes from, Lanes to) = quantiles.Interval(IntervalKind.Hpd, 0.75, values, weights, Mask.Every);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            double[] sorted = [.. values
                .SelectMany((value, i) => Enumerable.Repeat(value[lane], heaviest == 1 ? 1 : (int)weights[i][lane]))
                .Order()];
            int tail = (sorted.Length + 7) / 8, inside = sorted.Length - (sorted.Length / 4);
            Assert.Equal(
                (sorted[tail - 1], sorted[(sorted.Length - 1) / 2], sorted[^tail]),
                (lower[lane], median[lane], upper[lane]));
            Assert.Equal(sorted.Zip(sorted.Skip(inside - 1), (a, b) => b - a).Min(), to[lane] - from[lane]);
        }
    }
}
