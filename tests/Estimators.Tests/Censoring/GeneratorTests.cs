using MathNet.Numerics.Statistics;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Tests.Censoring;

public class GeneratorTests
{
    private const int Replications = 4096;

    // About 1,100 comparisons are made; at 4.5 standard errors a sound generator fails one with probability 0.008.
    private const double StandardErrors = 4.5;

    private static readonly Dictionary<string, Func<LiteralExperiment, Sample>> Literal = new()
    {
        ["complete n=7"] = e => e.Watch(7, x => x[^1]),
        ["type-1 n=10 time=0.8"] = e => e.Watch(10, _ => 0.8),
        ["type-1 n=10 time=0.1"] = e => e.Watch(10, _ => 0.1),
        ["type-2 n=10 r=4"] = e => e.Watch(10, x => x[3]),
        ["doubly n=10 r=3 s=7"] = e => e.Watch(10, x => x[6], 1, 2),
        ["doubly n=10 r=10 s=10"] = e => e.Watch(10, x => x[9], 1, 2, 3, 4, 5, 6, 7, 8, 9),
        ["multiply n=10 missing=[1,4,5,7,10]"] = e => e.Watch(10, x => x[8], 1, 4, 5, 7, 10),
        ["hybrid-1 n=10 r=5 time=0.8"] = e => e.Watch(10, x => Math.Min(x[4], 0.8)),
        ["hybrid-2 n=10 r=5 time=0.8"] = e => e.Watch(10, x => Math.Max(x[4], 0.8)),
        ["multiply-hybrid n=10 r=5 time=0.8 missing=[2,3]"] = e => e.Watch(10, x => Math.Max(x[4], 0.8), 2, 3),
        ["multiply-hybrid n=10 r=5 time=0.9 missing=[1,5,6,9,10]"] = e =>
            e.Watch(10, x => Math.Max(x[3], 0.9), 1, 5, 6, 9, 10),
        ["multiply-hybrid n=10 r=2 time=0.5 missing=[1,2]"] = e => e.Watch(10, _ => 0.5, 1, 2),
        ["progressive n=12 removals=[3,0,2,0,2]"] = e => e.Withdraw([3, 0, 2, 0, 2]),
        ["progressive n=11 removals=even(4)"] = e => e.Withdraw([1, 2, 2, 2]),
        ["progressive-hybrid n=12 removals=[3,0,2,0,2] time=0.8"] = e => e.Withdraw([3, 0, 2, 0, 2], endAt: 0.8),
        ["adaptive-progressive n=12 removals=[2,1,3,1,0] time=0.5"] = e => e.Withdraw([2, 1, 3, 1, 0], keepAfter: 0.5),
        ["progressive-first-failure n=9 k=3 removals=[2,0,1,2]"] = e => e.Withdraw([2, 0, 1, 2], groupSize: 3),
        ["generalized-hybrid-1 n=10 k=4 r=6 time=0.8"] = e => e.Watch(10, x => Math.Max(x[3], Math.Min(x[5], 0.8))),
        ["generalized-hybrid-2 n=10 r=5 time1=0.7 time2=0.9"] = e => e.Watch(10, x => Math.Clamp(x[4], 0.7, 0.9)),
        ["unified-hybrid n=10 k=4 r=5 time1=0.7 time2=0.8"] = e =>
            e.Watch(10, x => Math.Max(x[3], Math.Clamp(x[4], 0.7, 0.8))),
        ["progressive-hybrid-2 n=12 removals=[3,0,2,0,2] time=1.1"] = e => e.Withdraw([3, 0, 2, 0, 2], runOnTo: 1.1),
        ["generalized-progressive-hybrid n=12 k=4 removals=[2,0,2,1,2] time=0.7"] = e =>
            e.Withdraw([2, 0, 2, 1, 2], endAt: 0.7, least: 4),
        ["unified-progressive-hybrid n=12 k=4 removals=[2,0,2,1,2] time1=0.5 time2=0.6 group_size=2"] = e =>
            e.Withdraw([2, 0, 2, 1, 2], groupSize: 2, endAt: 0.6, least: 4, runOnTo: 0.5),
        ["improved-adaptive-progressive n=12 removals=[2,1,3,1,0] time1=0.3 time2=0.5 group_size=3"] = e =>
            e.Withdraw([2, 1, 3, 1, 0], groupSize: 3, endAt: 0.5, keepAfter: 0.3),
        ["progressive n=12 removals=binomial(5,0.3)"] = e => e.Withdraw(e.RandomRemovals(12, 5, 0.3)),
        ["progressive-hybrid-2 n=8 removals=uniform(3) time=1 group_size=2"] = e =>
            e.Withdraw(e.RandomRemovals(8, 3), groupSize: 2, runOnTo: 1),
        ["stopping-rule n=12 k=3 m=5 removals=binomial(0.4) time1=0.7 time2=0.8 withdraw_until=0.4"] = e =>
            e.Withdraw(e.RandomRemovals(12, 5, 0.4), endAt: 0.8, keepAfter: 0.4, least: 3, runOnTo: 0.7),
        ["progressive-interval n=12 times=[0.4,0.7,0.9,1.3] shares=[0.25,0.0,0.5,1.0]"] = e =>
            e.Inspect(12, [0.4, 0.7, 0.9, 1.3], [0.25, 0, 0.5, 1]),
        ["ranked-set size=3 cycles=2"] = e => e.RankSets(3, 2),
        ["upper-records m=3"] = e => e.WaitForRecords(3, 1),
        ["lower-records m=3"] = e => e.WaitForRecords(3, -1),
        ["late-entry n=6 entry=uniform(0,1) late=0.5 followup=1/2"] = e =>
            e.Recruit(6, place => place < 3 ? e.Uniform() : 0, () => 0.5, seesSurvivors: true),
        ["late-entry n=4 entry=3/4"] = e => e.Recruit(4, _ => 0.75, () => double.PositiveInfinity, seesSurvivors: true),
        ["right-truncated n=4 limit=uniform(0.5,1.5)"] = e =>
            e.Recruit(4, _ => 0, () => 0.5 + e.Uniform(), seesSurvivors: false),
        ["doubly-truncated n=4 entry=uniform(0,1) window=1/2"] = e =>
            e.Recruit(4, _ => e.Uniform(), () => 0.5, seesSurvivors: false),
        ["random n=10 censor=uniform(0.2,1.5)"] = e => e.Compete(10, () => 0.2 + (1.3 * e.Uniform())),
        ["random n=10 censor=exponential(n/5)"] = e => e.Compete(10, () => -2 * Math.Log(1 - e.Uniform())),
        ["random n=3 censor=gamma(rate=4,shape=2)"] = e =>
            e.Compete(3, () => -Math.Log((1 - e.Uniform()) * (1 - e.Uniform())) / 4),
    };

    public static TheoryData<string> Cases => [.. Literal.Keys];

    public static TheoryData<string> Examples => [.. SchemeCatalog.All.Select(scheme => scheme.Name)];

    public static TheoryData<string> ExamplesOfLifeTests => [.. Plans.LifeTests.Select(scheme => scheme.Name)];

    public static TheoryData<string> CasesAndExamples => [.. Literal.Keys, .. Examples];

    public static TheoryData<string> CasesOfOrderStatistics =>
    [
        .. Literal.Keys.Concat(SchemeCatalog.All.Select(scheme => scheme.Name))
            .Where(text => (Plans.Parse(text).Shape & SampleShape.Unordered) == 0),
    ];

    /// <summary>
    /// No entry can carry this for itself: it is a second account of the scheme, to check the first against.
    /// </summary>
    [Fact]
    public void Cases_CoverEveryScheme() => Assert.Empty(
        SchemeCatalog.All.Select(scheme => scheme.Name).Except(Literal.Keys.Select(text => text.Split(' ')[0])));

    [Theory]
    [MemberData(nameof(Cases))]
    public void Draw_AgreesWithTheLiteralExperiment(string text)
    {
        var experiment = new LiteralExperiment(new Random(1));
        double[][] literal = [.. Enumerable.Range(0, Replications).Select(_ => Features(Literal[text](experiment)))];
        double[][] drawn = [.. Draw(Plans.Parse(text)).Take(Replications).Select(Features)];
        for (int feature = 0; feature < literal[0].Length; feature++)
        {
            double[] expected = [.. literal.Select(f => f[feature])], actual = [.. drawn.Select(f => f[feature])];
            AssertSameMean(expected, actual, $"mean of feature {feature}");
            foreach (double cut in new[] { 0.1, 0.5, 0.9 }.Select(p => expected.Quantile(p)).Distinct())
            {
                AssertSameMean(
                    expected.Select(x => x <= cut ? 1.0 : 0),
                    actual.Select(x => x <= cut ? 1.0 : 0),
                    $"feature {feature} ≤ {cut}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(ExamplesOfLifeTests))]
    public void Example_TimesTwoThirdsOfItsFailures(string scheme) =>
        Assert.InRange(Draw(Plans.Parse(scheme)).Take(256).Average(sample => sample.Failures), 32, 48);

    [Theory]
    [MemberData(nameof(CasesAndExamples))]
    public void Draw_AccountsForEveryUnitWithinItsShape(string text)
    {
        Plan plan = Plans.Parse(text);
        Assert.All(Draw(plan).Take(256), sample =>
        {
            Assert.Equal(plan.Units, sample.Units);
            Assert.InRange(sample.Failures, 0, plan.MostFailures);
            Assert.All(sample.Observations, o => Assert.True(plan.Shape.HasFlag(o.Kind) && o.Lower <= o.Upper));
        });
    }

    [Theory]
    [MemberData(nameof(CasesOfOrderStatistics))]
    public void Draw_PutsExactTimesFirstAndAscending(string text)
    {
        for (int replication = 0; replication < 50; replication++)
        {
            var exact = WeightedRows(Plans.Parse(text), replication, lane: 0, neighbourScale: 1)
                .Where(row => row.Seen.IsExact);
            Assert.Equal(exact.Select(row => row.Seen).OrderBy(seen => seen.Lower).Index(), exact);
        }
    }

    [Theory]
    [MemberData(nameof(CasesAndExamples))]
    public void Lane_DoesNotDependOnItsNeighbours(string text)
    {
        Plan plan = Plans.Parse(text);
        for (int replication = 5; replication < 25; replication++)
        {
            var alone = WeightedRows(plan, replication, lane: 0, neighbourScale: 1);
            Assert.Equal(alone, WeightedRows(plan, replication, lane: 3, neighbourScale: 1e-3));
            Assert.Equal(alone, WeightedRows(plan, replication, lane: 5, neighbourScale: 1e3));
        }
    }

    [Theory]
    [MemberData(nameof(CasesAndExamples))]
    public void Draw_DoesNotAllocate(string text)
    {
        (Plan plan, var law, var random, var samples) =
            (Plans.Parse(text), new WeibullLaw(1), new RandomLanes(), new SampleLanes());
        plan.Draw(law, random, samples);
        long before = GC.GetAllocatedBytesForCurrentThread();
        plan.Draw(law, random, samples);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    // The second of two draws, as a bootstrap makes them, so that the first must have left the stream where it always
    // does.
    private static List<(int Row, Observation Seen)> WeightedRows(
        Plan plan, int replication, int lane, double neighbourScale)
    {
        (var law, var random, var samples) =
            (new WeibullLaw(Lanes.From(i => i == lane ? 1 : neighbourScale)), new RandomLanes(), new SampleLanes());
        random.Rekey(StreamKey.Of("neighbours"), replication - lane);
        plan.Draw(law, random, samples);
        plan.Draw(law, random, samples);
        return [.. new[] { samples.Exact, samples.Left, samples.Right, samples.Interval }
            .SelectMany(table => Enumerable.Range(0, table.Rows).Select(row => (row, table.Read(row, lane))))
            .Where(row => row.Item2.Count != 0)];
    }

    private static IEnumerable<Sample> Draw(Plan plan)
    {
        (var random, var samples) = (new RandomLanes(), new SampleLanes());
        for (long first = 0; ; first += Lanes.Count)
        {
            random.Rekey(StreamKey.Of(plan.Key), first);
            plan.Draw(new WeibullLaw(1), random, samples);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                yield return samples.Lane(lane);
            }
        }
    }

    private static double[] Features(Sample sample)
    {
        double Sum(SampleShape kind, Func<Observation, double> value) =>
            sample.Observations.Where(o => o.Kind == kind).Sum(o => o.Count * value(o));

        double[] exact = [.. sample.Observations.Where(o => o.IsExact).Select(o => o.Lower)];
        return
        [
            sample.Failures, exact.Sum(), exact.FirstOrDefault(), exact.LastOrDefault(),
            Sum(SampleShape.Left, _ => 1), Sum(SampleShape.Left, o => o.Upper),
            Sum(SampleShape.Right, _ => 1), Sum(SampleShape.Right, o => o.Lower),
            Sum(SampleShape.Interval, o => o.Lower), Sum(SampleShape.Interval, o => o.Upper - o.Lower),
            sample.Windows.Sum(o => o.Count),
            sample.Windows.Sum(o => double.IsFinite(o.Lower) ? o.Count * o.Lower : 0),
            sample.Windows.Sum(o => double.IsFinite(o.Upper) ? o.Count * o.Upper : 0),
        ];
    }

    private static void AssertSameMean(IEnumerable<double> expected, IEnumerable<double> actual, string what)
    {
        ((double mean, double variance), (double drawnMean, double drawnVariance)) =
            (expected.MeanVariance(), actual.MeanVariance());
        double allowed = StandardErrors * Math.Sqrt((variance + drawnVariance) / Replications);
        Assert.True(
            Math.Abs(mean - drawnMean) <= allowed, $"{what}: {drawnMean} drawn, {mean} literal, {allowed} allowed");
    }
}
