using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests.Numerics;

public class RandomLanesTests
{
    private static readonly StreamKey Key = StreamKey.Of("tests");

    private delegate void Fill(RandomLanes random, Span<Lanes> into);

    [Fact]
    public void Uniforms_FollowXoshiro256PlusPlus()
    {
        var (s0, s1) = Key.With(3);
        ulong s2 = SplitMix64(s0), s3 = SplitMix64(s1);
        foreach (var drawn in Streams(4, 100, (random, into) => random.Uniforms(into))[3])
        {
            Assert.Equal(((BitOperations.RotateLeft(s0 + s3, 23) + s0 >> 12) + 0.5) / (1L << 52), drawn);
            (s0, s1, s2, s3) =
                (s0 ^ s3 ^ s1, s1 ^ s2 ^ s0, s2 ^ s0 ^ (s1 << 17), BitOperations.RotateLeft(s3 ^ s1, 45));
        }

        static ulong SplitMix64(ulong z)
        {
            z += 0x9E3779B97F4A7C15;
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return z ^ (z >> 31);
        }
    }

    [Fact]
    public void Stream_DoesNotDependOnItsLane()
    {
        Assert.Equal(Mixed(firstReplication: 1000, lane: 5), Mixed(firstReplication: 1005, lane: 0));
        Assert.Empty(Mixed(firstReplication: 1000, lane: 5).Intersect(Mixed(firstReplication: 1000, lane: 4)));

        static double[] Mixed(long firstReplication, int lane)
        {
            var random = new RandomLanes();
            random.Uniform();
            random.Rekey(Key, firstReplication);
            var rows = new Lanes[9];
            random.Normals(rows.AsSpan(0, 3));
            random.Exponentials(rows.AsSpan(3, 4));
            (rows[7], rows[8]) = (random.Uniform(), random.Exponential());
            return [.. rows.Select(row => row[lane])];
        }
    }

    [Theory]
    [InlineData("uniform")]
    [InlineData("exponential")]
    [InlineData("normal")]
    public void Draws_HaveTheirDistribution_AndAreUncorrelated(string law)
    {
        const int Replications = 2048, Length = 201, Total = Replications * Length, Bins = 1000;
        (Fill Fill, Func<double, double> Cdf) subject = law switch
        {
            "uniform" => ((random, into) => random.Uniforms(into), x => x),
            "exponential" => ((random, into) => random.Exponentials(into), x => 1 - Math.Exp(-x)),
            _ => ((random, into) => random.Normals(into), x => Normal.CDF(0, 1, x)),
        };
        double[] levels =
            [.. Streams(Replications, Length, subject.Fill).SelectMany(stream => stream).Select(subject.Cdf)];

        var counts = levels.CountBy(p => (int)(p * Bins)).Select(bin => bin.Value).ToArray();
        var chiSquare = counts.Sum(count => Math.Pow(count - (double)Total / Bins, 2)) * Bins / Total;
        Assert.Equal(Bins, counts.Length);
        Assert.InRange(ChiSquared.CDF(Bins - 1, chiSquare), 1e-4, 1 - 1e-4);

        // The next draw, which for normals is often of the same pair, and the same draw of the next replication.
        double[] spreads = [.. levels.Select(p => Math.Abs(p - 0.5))];
        foreach (var (values, lag) in new[] { (levels, 1), (spreads, 1), (levels, Length), (spreads, Length) })
        {
            Assert.InRange(Correlation.Pearson(values[lag..], values[..^lag]) * Math.Sqrt(Total), -4, 4);
        }
    }

    [Fact]
    public void Keys_DifferForDifferentContent()
    {
        StreamKey[] keys =
        [
            Key, Key.With(""), Key.With(0), Key.With(1), Key.With("\0\0\0\0\0\0\0\0"),
            Key.With("a").With("b"), Key.With("ab"),
            Key.With("b").With("a"), Key.With(1).With(2), Key.With(2).With(1), Key.With(new string('x', 1000)),
        ];
        Assert.Distinct(keys);
        Assert.Equal(Key.With("ab"), StreamKey.Of("tests").With("ab"));
    }

    private static double[][] Streams(int replications, int length, Fill fill)
    {
        var random = new RandomLanes();
        var rows = new Lanes[length];
        var streams = new List<double[]>();
        for (var first = 0; first < replications; first += Lanes.Count)
        {
            random.Rekey(Key, first);
            fill(random, rows);
            streams.AddRange(Enumerable.Range(0, Lanes.Count).Select(lane => rows.Select(row => row[lane]).ToArray()));
        }

        return [.. streams];
    }
}
