using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Censoring;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Models;

/// <summary>Samples against tests that are run unit by unit, as a technician would.</summary>
public class ModelDrawTests
{
    private const int Replications = 1500;
    private const double Never = double.PositiveInfinity;

    private const string Groups = """
        family: weibull
        parameters: [k, b]
        theta: {k: 2, b: 0.6}
        groups: {old: {shape: k, scale: 1}, new: {shape: 0.8, scale: b}}
        """;

    private readonly Random random = new(18);

    [Theory]
    [InlineData("scheme: type-2, r: 8", 8, 8, Never, new int[0], new int[0])]
    [InlineData("scheme: type-1, time: 0.7", 0, 13, 0.7, new int[0], new int[0])]
    [InlineData("scheme: hybrid-1, r: 7, time: 0.7", 0, 7, 0.7, new int[0], new int[0])]
    [InlineData("scheme: hybrid-2, r: 7, time: 0.7", 7, 13, 0.7, new int[0], new int[0])]
    [InlineData("scheme: multiply, missing: [1, 4, 5, 13]", 12, 12, Never, new int[0], new[] { 1, 4, 5 })]
    [InlineData("scheme: progressive, removals: [3, 0, 2, 0, 3]", 5, 5, Never, new[] { 3, 0, 2, 0 }, new int[0])]
    [InlineData("scheme: progressive-hybrid, removals: [3, 0, 2, 0, 3], time: 0.4", 0, 5, 0.4, new[] { 3, 0, 2, 0 },
        new int[0])]
    public void JointTest_IsThatOfAllUnitsTogether(
        string plan, int least, int most, double time, int[] removals, int[] missing) =>
        Compare($$"""{{Groups}}{{"\n"}}censoring: {joint: {old: 6, new: 7}, {{plan}}}""", () => Run(
            [.. Enumerable.Range(0, 13).Select(unit => unit < 6 ? new Unit(Life(2, 1), 0) : new(Life(0.8, 0.6), 1))],
            new LifeTest(13, least, most, time) { Withdrawals = removals, Missing = missing },
            laws: 2));

    [Theory]
    [InlineData("adaptive-progressive, removals: [3, 0, 2, 0, 3], time: 0.3", 5, 0, Never, 0.3)]
    [InlineData("unified-progressive-hybrid, k: 4, R: [3, 0, 2, 0, 3], T1: 0.4, T2: 0.5", 4, 0.4, 0.5, Never)]
    [InlineData("improved-adaptive-progressive, R: [3, 0, 2, 0, 3], T1: 0.2, T2: 0.5", 0, 0, 0.5, 0.2)]
    [InlineData("progressive-hybrid-2, R: 'binomial(5, 0.3)', T: 0.8", 5, 0.8, Never, Never)]
    public void JointTest_FollowsTheWholeRule(string plan, int least, double earliest, double time, double until) =>
        Compare($$"""{{Groups}}{{"\n"}}censoring: {joint: {old: 6, new: 7}, scheme: {{plan}}}""", () =>
        {
            int[] removals = [3, 0, 2, 0];
            for (int i = 0, spare = 8; plan.Contains("binomial") && i < removals.Length; spare -= removals[i++])
            {
                removals[i] = Binomial.Sample(random, 0.3, spare);
            }

            return Run(
                [.. Enumerable.Range(0, 13).Select(i => i < 6 ? new Unit(Life(2, 1), 0) : new(Life(0.8, 0.6), 1))],
                new LifeTest(13, least, 5, time)
                {
                    Withdrawals = removals,
                    Earliest = earliest,
                    WithdrawsUntil = until,
                },
                laws: 2);
        });

    [Fact]
    public void JointFirstFailures_AreThoseOfSetsFromOneGroupEach() => Compare(
        $$"""
        {{Groups}}
        censoring: {scheme: progressive-first-failure, joint: {old: 6, new: 7}, k: 3, removals: [3, 0, 2, 0, 3]}
        """,
        () => [.. Run(
            [.. from set in Enumerable.Range(0, 13)
                let lives = Enumerable.Range(0, 3).Select(_ => set < 6 ? Life(2, 1) : Life(0.8, 0.6))
                select new Unit(lives.Min(), set < 6 ? 0 : 1)],
            new(13, 5, 5) { Withdrawals = [3, 0, 2, 0] },
            laws: 2)
            .Select(sets => new Sample(sets.Observations.SelectMany(seen => seen.IsExact
                ? new[] { seen, Observation.After(seen.Lower, 2) }
                : [seen with { Count = 3 * seen.Count }])))]);

    [Theory]
    [InlineData("scheme: doubly, r: 3, s: 9", new[] { 1, 2 })]
    [InlineData("scheme: multiply, missing: [1, 4, 5, 10, 11, 12]", new[] { 1, 4, 5 })]
    public void FailuresWithoutATime_HaveNoCause(string plan, int[] missing) => Compare(
        $$"""
        family: weibull
        parameters: [b]
        theta: {b: 1.4}
        causes: {wear: {shape: 2, scale: 1}, shock: {shape: 0.8, scale: b} }
        censoring: {n: 12, {{plan}}}
        """,
        () => Run(
            [.. from _ in Enumerable.Range(0, 12)
                let wear = Life(2, 1)
                let shock = Life(0.8, 1.4)
                select new Unit(Math.Min(wear, shock), 0, wear < shock ? 1 : 2)],
            new(12, 9, 9) { Missing = missing },
            laws: 3));

    [Fact]
    public void BlockCensoring_GivesEachGroupItsOwnTest() => Compare(
        $$"""
        {{Groups}}
        censoring:
          old: {scheme: progressive, n: 7, removals: [2, 0, 2]}
          new: {scheme: progressive, n: 6, removals: [0, 2, 0, 0]}
        """,
        () =>
        [
            .. Run([.. Enumerable.Range(0, 7).Select(_ => new Unit(Life(2, 1), 0))],
                new(7, 3, 3) { Withdrawals = [2, 0] }, 1),
            .. Run([.. Enumerable.Range(0, 6).Select(_ => new Unit(Life(0.8, 0.6), 0))],
                new(6, 4, 4) { Withdrawals = [0, 2] }, 1),
        ]);

    [Theory]
    [InlineData(2.0)]
    [InlineData(0.8)]
    public void Causes_AreTheFirstOfTheLatentLifetimes(double otherShape) => Compare(
        $$"""
        family: weibull
        parameters: [b]
        theta: {b: 1.4}
        causes: {wear: {shape: 2, scale: 1}, shock: {shape: {{otherShape}}, scale: b} }
        censoring: {scheme: progressive, n: 12, removals: [2, 0, 0, 1, 0, 0, 2], masked: 0.25}
        """,
        () => Run(
            [.. from _ in Enumerable.Range(0, 12)
                let wear = Life(2, 1)
                let shock = Life(otherShape, 1.4)
                select new Unit(Math.Min(wear, shock), 0, random.NextDouble() < 0.25 ? 0 : wear < shock ? 1 : 2)],
            new(12, 7, 7) { Withdrawals = [2, 0, 0, 1] },
            laws: 3));

    /// <summary>A unit keeps its quantile when the stress changes.</summary>
    [Fact]
    public void CumulativeExposure_CarriesEachUnitsQuantileOver() => CompareUnits(
        """
        family: gamma
        parameters: [k]
        theta: {k: 3}
        steps: {low: {shape: k, rate: 2, until: 1}, high: {shape: 1.5, rate: 3}}
        """,
        () => Gamma.Sample(random, 3, 2) is var life && life < 1 ? life
            : 1 + Gamma.InvCDF(1.5, 3, Gamma.CDF(3, 2, life)) - Gamma.InvCDF(1.5, 3, Gamma.CDF(3, 2, 1)));

    [Fact]
    public void TimeFactors_ShortenTheRestOfEachLife() => CompareUnits(
        """
        family: weibull
        parameters: [k]
        theta: {shape: 2, scale: 1.5, k: 2}
        steps: {use: {until: 0.6}, warm: {time-factor: k, until: 0.9}, hot: {time-factor: 5}}
        """,
        () => Life(2, 1.5) is var life && life < 0.6 ? life
            : life < 1.2 ? 0.6 + ((life - 0.6) / 2) : 0.9 + ((life - 1.2) / 5));

    /// <summary>Three times the hazard is that of the first of three such units, all alive at the change.</summary>
    [Fact]
    public void HazardFactor_MultipliesTheRateAtTheSameAge() => CompareUnits(
        """
        family: weibull
        parameters: [k]
        theta: {shape: 2, scale: 1.5, k: 3}
        steps: {use: {until: 0.6}, hot: {hazard-factor: k}}
        """,
        () => Life(2, 1.5) is var life && life < 0.6
            ? life
            : Enumerable.Repeat(0, 100).Select(_ => Life(2, 1.5)).Where(other => other > 0.6).Take(3).Min());

    [Theory]
    [InlineData("survival: c + (1 - c) * exp(-x^2)")]
    [InlineData("cdf: (1 - c) * pgamma(x^2, 1)")]
    public void CuredUnits_OutlastTheTest(string formula) => CompareUnits(
        $"family:\n  parameters: {{c: unit}}\n  {formula}\ntheta: {{c: 0.3}}", () =>
            random.NextDouble() < 0.3 ? Never : Life(2, 1));

    private static void Compare(string study, Func<Sample[]> literal)
    {
        SampleSet[] drawn = Draw(study, Replications);
        Sample[][] run = [.. Enumerable.Range(0, Replications).Select(_ => literal())];
        Func<Observation, double>[] statistics =
        [
            seen => seen.IsExact ? 1 : 0,
            seen => seen.IsExact ? Math.Log(seen.Lower) : 0,
            seen => double.IsInfinity(seen.Upper) ? seen.Lower : 0,
            seen => double.IsInfinity(seen.Upper) ? 1 : 0,
            seen => !seen.IsExact && double.IsFinite(seen.Upper) ? seen.Upper - Math.Max(seen.Lower, 0) : 0,
        ];
        foreach ((int law, Func<Observation, double> statistic) in run[0].SelectMany(
            (_, law) => statistics.Select(s => (law, s))))
        {
            SameMean(run.Select(samples => Total(samples[law])), drawn.Select(samples => Total(samples.ByLaw[law])));

            double Total(Sample sample) => sample.Observations.Sum(seen => seen.Count * statistic(seen));
        }
    }

    private double Life(double shape, double scale) => Weibull.Sample(random, shape, scale);

    private void CompareUnits(string model, Func<double> life) => Compare(
        $"{model}\ncensoring: {{scheme: type-1, n: 4, time: 1.5}}",
        () => Run([.. Enumerable.Range(0, 4).Select(_ => new Unit(life(), 0))], new(4, 0, 4, 1.5), laws: 1));

    private Sample[] Run(List<Unit> running, LifeTest test, int laws)
    {
        List<(int Law, Observation Seen)> rows = [];
        List<Unit> untimed = [];
        double lastTimed = double.NegativeInfinity, now = 0;
        for (int rank = 1; running.Count > 0; rank++)
        {
            Unit next = running.MinBy(unit => unit.Life);
            double deadline = rank <= test.Planned ? test.Time : test.Earliest;
            if (rank > test.Least && next.Life > deadline)
            {
                now = Math.Max(now, deadline);
                break;
            }

            running.Remove(next);
            now = next.Life;
            if (test.Missing.Contains(rank))
            {
                untimed.Add(next);
                continue;
            }

            rows.AddRange(
                [(next.Group + next.Cause, Observation.At(now)),
                    .. untimed.Select(unit => (unit.Group, new Observation(lastTimed, now)))]);
            (untimed, lastTimed) = ([], now);
            int planned = test.Withdrawals.ElementAtOrDefault(rank - 1);
            for (int left = now <= test.WithdrawsUntil ? planned : 0; left > 0; left--)
            {
                Unit leaving = running[random.Next(running.Count)];
                running.Remove(leaving);
                rows.Add((leaving.Group, Observation.After(now)));
            }
        }

        rows.AddRange(running.Select(unit => (unit.Group, Observation.After(now))));
        return [.. Enumerable.Range(0, laws)
            .Select(law => new Sample(rows.Where(row => row.Law == law).Select(row => row.Seen)))];
    }

    /// <param name="Cause">From 1, or 0 if it will stay unknown.</param>
    private sealed record Unit(double Life, int Group, int Cause = 0);
}
