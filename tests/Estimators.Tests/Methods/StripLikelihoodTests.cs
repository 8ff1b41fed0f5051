using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Tests.Methods;

/// <summary>The likelihood with the rows spread over the lanes, against the one with all rows in every lane.</summary>
public class StripLikelihoodTests
{
    // The two add thousands of terms in different orders.
    private const double Rounding = 1e-11;

    private static readonly Lanes[] Theta =
        [Lanes.From(lane => 0.5 + (0.25 * (lane % 5))), Lanes.From(lane => 0.3 + (0.5 * (lane % 3)))];

    [Theory]
    [InlineData("weibull", 9001, true)]
    [InlineData("weibull", 640, false)]
    [InlineData("gamma", 700, true)]
    [InlineData("gamma", 9001, false)]
    [InlineData("exponentiated-exponential", 700, false)]
    [InlineData("pareto", 700, true)]
    public void ValueAndDerivatives_AreThoseOfTheWholeSample(string family, int rows, bool isCensored)
    {
        Sample sample = Draw(rows, isCensored);
        Likelihood whole = Load(family, sample, null), strips = Load(family, sample, Schedulers.InTurn);
        Lanes expected = whole.Expand(Theta, Mask.Every);
        Mask possible = Lanes.IsFinite(expected);
        Assert.True(possible.Any);
        AssertClose(expected, strips.Expand(Theta, Mask.Every), Mask.Every);
        AssertClose(whole.Derivative(1), strips.Derivative(1), possible);
        AssertClose(whole.Derivative(0, 1), strips.Derivative(0, 1), possible);
        AssertClose(whole.Derivative(1, 1), strips.Derivative(1, 1), possible);

        Lanes[] line = [0.7, Theta[0], 1.9];
        Lanes[] heights = [.. whole.Along([.. Theta], 0, line, Mask.Every)];
        Assert.All(
            heights.Zip([.. strips.Along([.. Theta], 0, line, Mask.Every)]),
            pair => AssertClose(pair.First, pair.Second, Mask.Every));
    }

    [Fact]
    public void Bits_DependOnNeitherThreadsNorNeighbours()
    {
        Sample sample = Draw(20_000, isCensored: true);
        int jobs = 0;
        Lanes together = Load("weibull", sample, (count, job) => Parallel.For(0, jobs = count, i => job(count - 1 - i)))
            .At(Theta, Mask.Every);
        Assert.True(jobs > 1);

        Likelihood alone = Load("weibull", sample, Schedulers.InTurn);
        Assert.All(Enumerable.Range(0, 8), lane =>
            Assert.Equal(together[lane], alone.At(Theta, Lanes.Equal(Lanes.From(i => i), lane))[lane]));
    }

    private static void AssertClose(Lanes expected, Lanes found, Mask where) =>
        Assert.All(Enumerable.Range(0, Lanes.Count).Where(lane => where[lane]), lane => Assert.Equal(
            expected[lane], found[lane], double.IsFinite(expected[lane]) ? Rounding * Math.Abs(expected[lane]) : 0));

    /// <summary>Censored samples have every kind of row, with few that are left-censored.</summary>
    private static Sample Draw(int rows, bool isCensored)
    {
        var random = new Random(rows);
        double Time() => 0.9 + (3 * random.NextDouble());
        return new(Enumerable.Range(0, rows).Select(row => (Time(), isCensored ? row : 3) switch
        {
            (var time, < 3) => Observation.Before(time),
            (var time, var kind) when kind % 4 == 0 => Observation.After(time, 1 + (row % 3)),
            (var time, var kind) when kind % 4 == 1 => new Observation(time, time + 0.5),
            var (time, _) => Observation.At(time),
        }));
    }

    private static Likelihood Load(string family, Sample sample, Scheduler? scheduler)
    {
        var rows = new SampleLanes();
        rows.Broadcast(sample);
        var likelihood = new Likelihood(Model.Of(FamilyCatalog.Find(family)!), rows.Shape);
        likelihood.Load(new Data(rows) { Scheduler = scheduler });
        return likelihood;
    }
}
