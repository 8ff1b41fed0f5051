using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Censoring.Schemes;
using SimFarm.Estimators.Design;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;
using static SimFarm.Estimators.Tests.Design.Problems;

namespace SimFarm.Estimators.Tests.Design;

public class InformationTests
{
    private const double Accuracy = 1e-8;

    public static TheoryData<string> Families => [.. FamilyCatalog.All.Select(family => family.Name)];

    [Theory]
    [InlineData(1, 1)]
    [InlineData(20, 7)]
    [InlineData(1000, 500)]
    public void Exponential_HasOneShareForEachFailure(int n, int r)
    {
        AssertClose(r / 9.0, Information("exponential", [3], new(n, 1, r))[0, 0], Accuracy);
        AssertClose(
            r / 9.0,
            Information("exponential", [3], CandidatePlan.Progressive(RemovalPattern.All[3].Spread(n, r)))[0, 0],
            Accuracy);
    }

    /// <summary>For the larger of two, E[(X − 1 − X/(eˣ − 1))²] comes to 4ζ(3) − 3.</summary>
    [Fact]
    public void Exponential_LargerOfTwoMatchesItsClosedForm() =>
        AssertClose((4 * 1.2020569031595942) - 3, Information("exponential", [1], new(2, 2, 1))[0, 0], Accuracy);

    [Theory]
    [InlineData(1.5, 2)]
    [InlineData(1e-4, 1e9)]
    [InlineData(300, 1e-9)]
    public void Weibull_CompleteSampleMatchesItsClosedForm(double shape, double scale)
    {
        double[,] information = Information("weibull", [shape, scale], new(10, 1, 10));
        double offset = 1 - Constants.EulerMascheroni;
        AssertClose(10 * ((offset * offset) + (Math.PI * Math.PI / 6)) / (shape * shape), information[0, 0], Accuracy);
        AssertClose(-10 * offset / scale, information[0, 1], Accuracy);
        AssertClose(10 * Math.Pow(shape / scale, 2), information[1, 1], Accuracy);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.5)]
    [InlineData(40)]
    public void Gamma_CompleteSampleMatchesItsClosedForm(double shape)
    {
        const int Terms = 100_000;
        double trigamma = Enumerable.Range(0, Terms).Sum(k => Math.Pow(shape + k, -2)) + (1 / (shape + Terms - 0.5));
        double[,] information = Information("gamma", [shape, 2], new(10, 1, 10));
        AssertClose(10 * trigamma, information[0, 0], Accuracy);
        AssertClose(-10 / 2.0, information[0, 1], 1e-7);
        AssertClose(10 * shape / 4, information[1, 1], 1e-6);
    }

    /// <summary>Each step is (α/σ)² E[(1 − U)⁻²] for a uniform order statistic U.</summary>
    [Fact]
    public void Power_EndOfSupportMatchesItsClosedForm() => AssertClose(
        Math.Pow(1.5 / 2, 2) * Enumerable.Range(1, 8).Sum(k => 10.0 * 9 / ((10 - k) * (9 - k))),
        Information("power", [1.5, 2], new(10, 1, 8))[1, 1],
        Accuracy);

    [Theory]
    [InlineData("power", new[] { 8, 9 })]
    [InlineData("pareto", new[] { 1, 2 })]
    public void MovingEnd_MakesThePlansNextToItIrregular(string family, int[] firstRanks)
    {
        foreach (double scale in new[] { 1e-9, 2, 1e9 })
        {
            var flawed = At(family, [1.5, scale], RankableScheme.Doubly, n: 20, observed: 12).Rank().Plans
                .Where(plan => plan.Value is null);
            Assert.Equal(
                firstRanks.Select(r => (r, Flaw.Irregular)), flawed.Select(plan => (plan.Plan.First, plan.Flaw)));
        }
    }

    [Fact]
    public void Progressive_WithAllRemovalsLastIsTypeTwo()
    {
        double[,] expected = Information("lomax", [2, 3], new(12, 1, 5));
        Assert.Equal(expected, Information("lomax", [2, 3], CandidatePlan.Progressive([0, 0, 0, 0, 7])));
    }

    /// <summary>About 140 comparisons at 4.5 standard errors: sound code fails one with probability 0.001.</summary>
    [Theory]
    [MemberData(nameof(Families))]
    public void Information_IsTheCovarianceOfTheSimulatedScore(string name)
    {
        Model family = BuiltIn(name);
        double[] theta = [.. new[] { 1.7, 0.8, 1.3 }.Take(family.Parameters.Count)];
        int[] removals = [4, 0, 0, 3, 0, 1, 6];
        AssertSameCovariance(name, theta, new(20, 7, 8), Doubly.Of(20, 7, 14));

        // Pareto's first failure lies at the end of its support, where there is no Fisher information.
        if (name != "pareto")
        {
            AssertSameCovariance(name, theta, CandidatePlan.Progressive(removals), PlainPlans.Progressive(removals));
        }
    }

    private static void AssertSameCovariance(string name, double[] theta, CandidatePlan candidate, Plan plan)
    {
        double[][] scores = SimulatedScores(BuiltIn(name), theta, plan);
        double[,] information = Information(name, theta, candidate);
        for (int i = 0; i < theta.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                (double mean, double variance) = scores[i].Zip(scores[j], (a, b) => a * b).MeanVariance();
                Assert.Equal(mean, information[i, j], 4.5 * Math.Sqrt(variance / scores[i].Length));
            }
        }
    }

    private static double[][] SimulatedScores(Model family, double[] theta, Plan plan)
    {
        const int Replications = 1 << 16;
        (var law, var random, var samples) = (new LawEvaluator(family.OnlyLaw), new RandomLanes(), new SampleLanes());
        var likelihood = new Likelihood(family, plan.Shape);
        double[][] scores = [.. theta.Select(_ => new double[Replications])];
        law.Set(theta);
        for (int first = 0; first < Replications; first += Lanes.Count)
        {
            random.Rekey(StreamKey.Of(family.Name + plan.Key), first);
            plan.Draw(law, random, samples);
            likelihood.Load(new(samples));
            likelihood.ExpandThrice([.. theta.Select(value => (Lanes)value)], Mask.Every);
            for (int i = 0; i < theta.Length; i++)
            {
                Lanes score = likelihood.Derivative(i);
                Lanes.Doubles(ref score).CopyTo(scores[i].AsSpan(first));
            }
        }

        return scores;
    }

    private static double[,] Information(string name, double[] theta, CandidatePlan plan)
    {
        (Model family, var grid, var matrix) =
            (BuiltIn(name), new HazardGrid(plan.Units), new LaneMatrix(theta.Length));
        var profile = new ScoreProfile(new Scores(family), grid, [.. theta.Select(value => (Lanes)value)]);
        var information = new ExpectedInformation(profile, family.HasMovingSupport);
        information.Tabulate(ExpectedInformation.Ranks(grid, plan.Units, family.HasMovingSupport));
        Assert.True(profile.IsComputable.All && information.IsRegular(plan.ToMixture()));
        information.Of(plan.ToMixture(), matrix);

        double[,] entries = new double[theta.Length, theta.Length];
        for (int at = 0; at < entries.Length; at++)
        {
            entries[at / theta.Length, at % theta.Length] = matrix[at / theta.Length, at % theta.Length][0];
        }

        return entries;
    }
}
