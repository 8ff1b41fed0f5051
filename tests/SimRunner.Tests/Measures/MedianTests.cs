using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Tests.Measures;

public class MedianTests
{
    private static readonly Dictionary<string, Func<Random, double>> Laws = new()
    {
        ["huge tails"] = random => Math.Pow(Cauchy.Sample(random, 0, 1), 9),
        ["mostly on a boundary"] = random => Math.Max(0, random.NextDouble() - 0.6),
        ["half on a boundary"] = random => Math.Max(0, random.NextDouble() - 0.5),
        ["few values"] = random => random.Next(40),
        ["constant"] = _ => 3,
        ["nearly half infinite"] = random => random.NextDouble() < 0.49 ? double.PositiveInfinity : random.NextDouble(),
        ["mostly infinite"] = random => random.NextDouble() < 0.7 ? double.PositiveInfinity : random.NextDouble(),
    };

    public static TheoryData<string> LawNames => [.. Laws.Keys];

    [Theory]
    [MemberData(nameof(LawNames))]
    public void Window_GivesTheMedianOfTheSortedValues_WheneverItIsAsked(string law)
    {
        var (random, values) = (new Random(1), new List<double>());
        var (asked, windowed, whole) = (new Median(true), new Median(true), new Median(false));
        foreach (var count in (int[])[1, 2, 3, 10, 255, 1000, 1023, 1024, 1025, 4097, 60_000])
        {
            while (values.Count < count)
            {
                values.Add(Laws[law](random));
                Array.ForEach([asked, windowed, whole], median => median.Add(values[^1]));
            }

            values.Sort();
            Assert.Equal((values[(count - 1) / 2] + values[count / 2]) / 2, asked.Measure().Value);
            Assert.Equal(whole.Measure(), asked.Measure());
        }

        Assert.Equal(whole.Measure(), windowed.Measure());
    }

    [Fact]
    public void OrderedValues_AreAllKept_OrElseGiveNoValueRatherThanAWrongOne()
    {
        var (whole, windowed) = (new Median(false), new Median(true));
        foreach (var value in Enumerable.Range(0, 10_001))
        {
            whole.Add(value);
            windowed.Add(value);
        }

        Assert.Equal((5000, double.NaN), (whole.Measure().Value, windowed.Measure().Value));
    }

    [Fact]
    public void StandardError_IsThatOfTheory_EvenWithoutAMean()
    {
        const int Studies = 200, Count = 2500;
        var random = new Random(2);
        double[] errors = [.. Enumerable.Range(0, Studies).Select(_ =>
        {
            var median = new Median(true);
            Cauchy.Samples(random, 0, 1).Take(Count).ToList().ForEach(median.Add);
            return median.Measure().Mcse;
        })];

        // 1 / (2 f √n), with the density 1/π at the median.
        Assert.Equal(Math.PI / 2 / Math.Sqrt(Count), errors.Mean(), 3.5 * Math.Sqrt(errors.Variance() / Studies));
    }

    [Fact]
    public void AMillionValues_TakeAFewHundredKilobytes()
    {
        var (random, median) = (new Random(3), new Median(true));
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < 1_000_000; i++)
        {
            median.Add(random.NextDouble());
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 600_000);
    }
}
