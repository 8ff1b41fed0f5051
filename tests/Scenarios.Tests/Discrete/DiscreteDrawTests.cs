using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Tests.Support;
using LaneData = SimFarm.Estimators.Samples.Data;

namespace SimFarm.Scenarios.Tests.Discrete;

/// <summary>Five units with binomial lifetimes from 0 to 3 have 1,024 outcomes, which can all be listed.</summary>
public class DiscreteDrawTests
{
    private const int Units = 5, Draws = 8192;

    [Theory]
    [InlineData("complete")]
    [InlineData("type-1, time: 1")]
    [InlineData("type-2, r: 2")]
    [InlineData("doubly, r: 2, s: 4")]
    [InlineData("multiply, missing: [2, 3, 5]")]
    [InlineData("hybrid-1, r: 3, time: 1.5")]
    [InlineData("hybrid-2, r: 2, time: 1")]
    [InlineData("multiply-hybrid, r: 3, time: 2, missing: [1, 4, 5]")]
    [InlineData("progressive, removals: [1, 1, 0]")]
    [InlineData("progressive-hybrid, removals: [1, 0, 1], time: 1")]
    [InlineData("adaptive-progressive, removals: [1, 1, 0], time: 0.5")]
    [InlineData("unified-hybrid, k: 2, r: 3, time1: 1, time2: 2")]
    [InlineData("unified-progressive-hybrid, k: 2, removals: [1, 0, 1], time1: 1, time2: 1.5")]
    [InlineData("improved-adaptive-progressive, removals: [1, 1, 0], time1: 0.5, time2: 2")]
    public void SamplesAndLikelihood_AreThoseOfAllOutcomesListed(string scheme)
    {
        Experiment experiment = Binomial($"{{n: {Units}, scheme: {scheme}}}");
        LifeTest test = ((LifeTestPlan)experiment.Plan).Test;
        (Dictionary<string, double> chances, Dictionary<string, double> others) = (List(test, 0.4), List(test, 0.7));
        var likelihood = new Likelihood(experiment.Source, experiment.Plan.Shape);
        Dictionary<string, int> counts = [];
        foreach (LaneData data in Draw(experiment))
        {
            likelihood.Load(data);
            Lanes gain = likelihood.At([0.7], Mask.Every) - likelihood.At([0.4], Mask.Every);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                string seen = data.Laws[0].Lane(lane).Show();
                counts[seen] = counts.GetValueOrDefault(seen) + 1;

                // The likelihood is the sample's chance but for a constant, and for rounding.
                Assert.Equal(Math.Log(others[seen] / chances[seen]), gain[lane], 1e-11);
            }
        }

        Assert.All(chances, pair => AssertCount(pair.Value, counts.GetValueOrDefault(pair.Key)));
    }

    /// <summary>At a chance of 1, every spare unit leaves at the first failure.</summary>
    [Fact]
    public void RandomRemovals_AreWithdrawn()
    {
        string[] Samples(string removals) =>
            [.. Draw(Binomial($"{{scheme: progressive, n: 5, removals: '{removals}'}}")).Take(1)
                .SelectMany(data => Enumerable.Range(0, Lanes.Count).Select(lane => data.Laws[0].Lane(lane).Show()))];

        Assert.Equal(Samples("first(3)"), Samples("binomial(3, 1)"));
        Assert.NotEqual(Samples("first(3)"), Samples("binomial(3, 0)"));
    }

    [Fact]
    public void RandomCensoring_SeesAFailureAtTheWholePartOfItsTime()
    {
        // The limit is 0 or 1, each with chance 1/2, and P(X = 0) = 0.216 and P(X = 1) = 0.432.
        Experiment experiment = Binomial("{scheme: random, n: 1, censor: 'uniform(0, 2)'}");
        var counts = Draw(experiment)
            .SelectMany(data => Enumerable.Range(0, Lanes.Count).Select(lane => data.Laws[0].Lane(lane).Show()))
            .CountBy(seen => seen).ToDictionary();
        Assert.Equal(4, counts.Count);
        AssertCount(0.216, counts["0"]);
        AssertCount(0.432 / 2, counts["1"]);
        AssertCount(0.784 / 2, counts["0+"]);
        AssertCount(0.352 / 2, counts["1+"]);
    }

    [Fact]
    public void JointTest_SeesTheTiesOfBothGroups()
    {
        // With one unit in each, a fails first with chance Σ p_a(k)·P(b > k), where P(b > k) is the square of a's.
        Experiment experiment = StudyText.Parse("""
            family: geometric
            parameters: [c]
            groups: {a: {}, b: {hazard-factor: c}}
            theta: {prob: 0.5, c: 2}
            censoring: {scheme: type-2, joint: {a: 1, b: 1}, r: 1}
            """).Cells[0].Experiment;
        var counts = Draw(experiment)
            .SelectMany(data => Enumerable.Range(0, Lanes.Count)
                .Select(lane => (data.Laws[0].Lane(lane).Failures, data.Laws[1].Lane(lane).Failures)))
            .CountBy(seen => seen).ToDictionary();
        AssertCount(1.0 / 7, counts[(1, 0)]);
        AssertCount(3.0 / 7, counts[(0, 1)]);
        AssertCount(3.0 / 7, counts[(1, 1)]);
    }

    // Five standard errors, and two more units for the rare samples, whose counts are far from normal.
    private static void AssertCount(double chance, int count) =>
        Assert.Equal(Draws * chance, count, 2 + (5 * Math.Sqrt(Draws * chance)));

    private static Experiment Binomial(string plan) => StudyText.Parse($$"""
        family: {parameters: {p: unit}, support: [0, 3], pmf: "choose(3, x) * p^x * (1 - p)^(3 - x)"}
        theta: {p: 0.4}
        censoring: {{plan}}
        """).Cells[0].Experiment;

    private static IEnumerable<LaneData> Draw(Experiment experiment)
    {
        (Trial trial, RandomLanes random) = (new(experiment.Source), new());
        var data = new LaneData(experiment.Source.Laws.Count);
        trial.Set(experiment.Theta);
        for (int first = 0; first < Draws; first += Lanes.Count)
        {
            random.Rekey(StreamKey.Of("ties"), first);
            Assert.False(trial.Draw(experiment.Plan, random, data).Any);
            yield return data;
        }
    }

    private static Dictionary<string, double> List(LifeTest test, double p)
    {
        double[] mass = [Math.Pow(1 - p, 3), 3 * p * (1 - p) * (1 - p), 3 * p * p * (1 - p), p * p * p];
        return Enumerable.Range(0, 1 << (2 * Units))
            .Select(code => Enumerable.Range(0, Units).Select(unit => (code >> (2 * unit)) & 3).ToList())
            .Select(lives => (Chance: lives.Aggregate(1.0, (all, life) => all * mass[life]), Seen: Watch(test, lives)))
            .AggregateBy(outcome => outcome.Seen, 0.0, (total, outcome) => total + outcome.Chance).ToDictionary();
    }

    /// <summary>Day by day. The units are alike, so withdrawing the first in the list is as good as by lot.</summary>
    private static string Watch(LifeTest test, List<int> running)
    {
        List<Observation> seen = [];
        (int failures, int untimed, double lastTimed) = (0, 0, double.NegativeInfinity);
        for (int day = 0; ; day++)
        {
            int[] ranks = [.. Enumerable.Range(failures + 1, running.RemoveAll(life => life == day))];
            failures += ranks.Length;
            if (ranks.Except(test.Missing).Any(rank => rank <= test.Most))
            {
                seen.AddRange(new Observation(lastTimed, day - 1, untimed), Observation.At(day, ranks.Length));
                (untimed, lastTimed) = (0, day);
            }
            else
            {
                untimed += ranks.Length;
            }

            double deadline = failures < test.Planned ? test.Time : test.Earliest;
            bool stops = running.Count == 0 || (failures >= test.Least && day + 1 > deadline);
            int owed = ranks.Where(rank => rank < test.Planned && day <= test.WithdrawsUntil)
                .Sum(rank => test.Withdrawals.ElementAtOrDefault(rank - 1));
            int leaving = stops ? running.Count : Math.Min(owed, running.Count);
            seen.Add(Observation.After(day, leaving));
            running.RemoveRange(0, leaving);
            if (stops)
            {
                seen.Add(new(lastTimed, test.Time, untimed));
                return new Sample(seen.Where(row => row.Count > 0)).Show();
            }
        }
    }
}
