using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Support.StudyText;

namespace SimFarm.Scenarios.Tests.Studies;

public class GridTests
{
    [Fact]
    public void SmallestStudy_TakesTheDefaults()
    {
        Study study = Complete("");
        var estimator = Assert.Single(Assert.Single(study.Cells).Estimators);
        Assert.Equal(("study", 1000, 1UL, 0.95), (study.Name, study.Replications.Maximum, study.Seed, study.Levels[0]));
        Assert.Equal("mle", estimator.Method.Label);
        Assert.Equal(["shape", "scale"], estimator.Questions.Targets.Select(target => target.Text));
        Assert.Empty(study.Notes);
    }

    [Fact]
    public void Grid_IsThetaByCensoringBySweep()
    {
        Study study = Complete("""
            theta: [{shape: [1, 2], scale: 3}, {shape: 4, scale: 5}]
            censoring: {scheme: type-2, n: [10, 20], r: n - lost}
            sweep: {lost: [1, 2]}
            """);
        Assert.Equal(Enumerable.Range(1, 12), study.Cells.Select(cell => cell.Number));
        Assert.Equal(["10 9", "10 8", "20 19", "20 18", "10 9"], study.Plans().Take(5));
        Assert.Equal([[1.0, 3], [2.0, 3], [4.0, 5]], study.Cells.Chunk(4).Select(cells => cells[0].Experiment.Theta));
    }

    [Fact]
    public void Range_GivesTheNumbersThatWouldBeTyped() => Assert.Equal(
        [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7],
        Complete("theta: {shape: {from: 0.1, to: 0.7, step: 0.1}, scale: 1}").Cells.Select(
            cell => cell.Experiment.Theta[0]));

    [Fact]
    public void CrossedInvalidPlan_IsSkippedAndReported()
    {
        Study study = Complete("censoring: {scheme: doubly, n: 20, r: [2, 12], s: [10, 15]}");
        Assert.Equal(["20 2 10", "20 2 15", "20 12 15"], study.Plans());
        Assert.Contains("skipped the doubly plan with n = 20, r = 12, s = 10", Assert.Single(study.Notes));
    }

    [Theory]
    [InlineData("n: 15, removals: [5, 0*9]", "n: 15, removals: [5, 0, 0, 0, 0, 0, 0, 0, 0, 0]")]
    [InlineData("n: 15, removals: (5, 0*9)", "n: 15, removals: [5, 0*9]")]
    [InlineData("n: 15, removals: [n - 10, 0*(n - 6)]", "n: 15, removals: [5, 0*9]")]
    [InlineData("n: 15, removals: c(5, rep(0, 9))", "n: 15, removals: [5, 0*9]")]
    [InlineData("n: 10, removals: [0, 1:3]", "n: 10, removals: [0, 1, 2, 3]")]
    [InlineData("n: 6, removals: [first(3), last(n / 2)]", "n: 6, removals: [[3, 0, 0], [0, 0, 3]]")]
    public void Removals_InShortNotation_AreTheTypedOnes(string brief, string typed) => Assert.Equal(
        Complete($"censoring: {{scheme: progressive, {typed}}}").Content(),
        Complete($"censoring: {{scheme: progressive, {brief}}}").Content());

    [Fact]
    public void Sweep_ChangesThePriorAndKeepsTheSamples()
    {
        Study study = Complete("""
            sweep: {strength: [1, 4]}
            priors: {p: {shape: gamma(strength * true_shape, strength), scale: gamma(n, 1)}}
            methods: [mle, metropolis]
            targets: [future(3, 18), reliability(0.6)]
            """);
        Assert.Single(study.Cells.DistinctBy(cell => cell.Experiment.Key));
        Assert.Single(study.Cells.DistinctBy(cell => cell.Estimators[0].Key));

        // A gamma prior's moments are closed forms, so only rounding is allowed.
        var prior = study.Cells[1].Estimators[1].Prior.Marginals;
        Assert.Equal(
            [2, 0.5, 10],
            [prior[0].Mean.Value, prior[0].Variance.Value, prior[1].Mean.Value],
            (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(
            ["future(3, 18)", "reliability(0.6)"], study.Cells[0].Estimators[0].Questions.Targets.Select(t => t.Text));
    }

    [Fact]
    public void Fixed_LeavesTheOtherParameters()
    {
        Study study = Complete("fixed: {shape: 2}\ntheta: {scale: 3}");
        Assert.Equal("scale", Assert.Single(study.Model.Parameters).Name);
        Assert.Equal([3.0], study.Cells[0].Experiment.Theta);
    }

    [Fact]
    public void Generate_DrawsFromOneFamilyAndFitsAnother()
    {
        Cell cell = Complete("generate: lognormal\ntheta: {meanlog: -1, sdlog: 1}\ntargets: [quantile(0.5)]").Cells[0];
        Assert.Equal(("lognormal", "weibull"), (cell.Experiment.Source.Name, cell.Estimators[0].Model.Name));
        var median = cell.Estimators[0].Questions.Targets[0];

        // Closed forms on both sides, so only rounding separates them.
        Assert.Equal(Math.Exp(-1), median.Truth(cell.Experiment.Source, cell.Experiment.Theta).Value, 1e-12);
    }

    [Fact]
    public void Replications_ToAPrecision()
    {
        Replications range = Complete("replications: {min: 1,000, max: 1e5, mcse: {cp: 0.002}}").Replications;
        Assert.Equal((1000, 100_000, 0.002), (range.Minimum, range.Maximum, range.Precision["cp"]));
    }

    [Fact]
    public void Overrides_StandInPlaceOfTheFile()
    {
        Study study = StudyReader.Parse(
            Complete("seed: 5\nreplications: 7").Source, "a.yaml", new StudyOverrides(20, 9));
        Assert.Equal((20, 9UL), (study.Replications.Minimum, study.Cells[0].Experiment.Seed));
    }

    [Fact]
    public void Method_ListedWithDifferentOptions_IsLabelledByThem() => Assert.Equal(
        ["metropolis(draws=3000)", "metropolis(draws=5000)"],
        Complete("methods: [metropolis: {draws: [3000, 5000]}]\npriors: {shape: flat, scale: flat}")
            .Cells[0].Estimators.Select(estimator => estimator.Method.Label));

    [Theory]
    [InlineData("sweep: {unused: [1, 2]}", "no formula uses 'unused'")]
    [InlineData("theta: {shape: [2, 2.0], scale: 1}", "1 cell that repeats")]
    [InlineData("losses: [linex(1)]", "none of the methods is Bayesian")]
    [InlineData("intervals: [hpd]", "none of the methods gives")]
    [InlineData("theta: {shape: 1,5, scale: 1}", "decimal comma")]
    [InlineData("level: 0.05", "Did you mean 0.95?")]
    public void LikelySlip_IsNoted(string lines, string note) =>
        Assert.Contains(note, Assert.Single(Complete(lines).Notes));

    [Theory]
    [InlineData("complete, n: 10", "cell 1,")]
    [InlineData("type-2, n: 10, r: [3, 4, 5]", "cells 2, 3,")]
    [InlineData("doubly, n: 10, r: [4, 5], s: 8", "cell 1,")]
    [InlineData("hybrid-2, n: 10, r: [3, 4], time: 1", "cell 2,")]
    [InlineData("progressive, n: 10, removals: [first(5), last(5)]", "cell 2,")]
    public void CensoredFailure_ThatIsAlwaysRecorded_IsNoted(string plan, string cells) => Assert.Contains(
        $"'censored(4)' has nothing to predict in {cells} where",
        Assert.Single(Complete($"targets: [shape, censored(4)]\ncensoring: {{scheme: {plan}}}").Notes));

    [Theory]
    [InlineData("type-1, n: 10, time: 1")]
    [InlineData("random, n: 10, censor: exponential(2)")]
    public void CensoredFailure_ThatMayGoUnseen_IsNotNoted(string plan) =>
        Assert.Empty(Complete($"targets: censored(4)\ncensoring: {{scheme: {plan}}}").Notes);
}
