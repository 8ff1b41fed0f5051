using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Designs;
using SimFarm.Scenarios.Studies;

namespace SimFarm.Scenarios.Tests;

/// <summary>Each ^ in these files stands before a mistake, and no other place may be blamed.</summary>
public sealed class SeveralFaultsTests
{
    [Theory]
    [InlineData("""
        family: weibull
        replications: ^-5
        level: [^2, 0.9, ^high]
        theta: {shape: ^-1, scale: ^0}
        censoring: [{scheme: type-2, n: 20, r: ^30}, {scheme: ^type-9, n: 5}, {scheme: type-1, n: ^2.5, time: 1}]
        priors: {a: {shape: ^gama(1, 1), scale: ^gamma(1)}, b: {^shap: flat, scale: ^nope}}
        methods: [mle, ^guess, {^metroplis: {draws: ^0, burn-in: ^-1}}]
        targets: [shape, ^scael, ^H(1)]
        losses: [^sqared]
        intervals: [^wold, hpd, ^exact]
        measures: [^RE, mse]
        """)]
    [InlineData("""
        family: ^weibul
        ^thetaa: {shape: 1, scale: ^-2}
        ^censorng: {scheme: complete, n: 10}
        methods: [mle, mps]
        reference: ^gibbs
        """)]
    [InlineData("""
        family: ^no-such-law
        theta: {a: 1}
        censoring: {scheme: type-2, n: 10, r: ^11}
        priors: {p: {a: flat}}
        methods: [{mle: {bounds: {a: [0, 1]}}}, ^other]
        targets: [a]
        """)]
    [InlineData("""
        family: exponential
        sweep: {s: ^[]}
        theta: {scale: s}
        censoring: {scheme: ^unheard-of, n: 10}
        priors: {p: {scale: "gamma(s, n / true_scale)"}}
        methods: [quadrature]
        targets: [reliability(s), hazard(^t)]
        """)]
    [InlineData("""
        family: exponential
        ^truth: {scale: 1}
        ^beliefs: {p: {scale: flat}}
        censoring: {scheme: complete, n: 10}
        methods: [quadrature]
        seed: ^x
        """)]
    public void Study(string marked) => Check(marked, text => StudyReader.Parse(text, "f"));

    [Fact]
    public void Analysis() => Check(
        """
        family: [weibull, gamma]
        data: {times: [1, ^x, 3]}
        level: ^120
        methods: [^fast, mle]
        targets: [reliability(n), ^nothing]
        """,
        text => AnalysisReader.Parse(text, "f"));

    [Theory]
    [InlineData("censoring: {scheme: ^unheard-of}")]
    [InlineData("cut: {scheme: type-2, r: ^4}")]
    [InlineData("cut: {scheme: type-2, r: 2}\ncensoring: ^{scheme: complete, n: 3}")]
    public void Analysis_WithAPlan(string plan) => Check(
        $"family: weibull\ndata: [1, 2, 3]\nmethods: [^fast]\nbootstrap: ^1\n{plan}",
        text => AnalysisReader.Parse(text, "f"));

    [Fact]
    public void Plan() => Check(
        """
        family: weibull
        priors: {p: {shape: ^gama(1, 1), scale: flat}}
        design: {scheme: doubly, n: ^0, at: {shape: ^-1, scale: 1}, criterion: ^best, cost: ^price, budget: ^much}
        """,
        text => DesignReader.Parse(text, "f"));

    [Fact]
    public void MissingKeys_AreAllNamed() => Assert.Equal(
        2, Assert.Throws<InputException>(() => StudyReader.Parse("family: weibull", "f")).Faults.Count);

    [Fact]
    public void ManyFaults_AreCutShort() => Assert.Equal(
        Limits.FaultsShown + 1,
        Assert.Throws<InputException>(() => StudyReader.Parse(
            string.Concat(Enumerable.Range(0, 99).Select(number => $"key{number}: 1\n")), "f")).Faults.Count);

    private static void Check(string marked, Func<string, object> read)
    {
        var expected =
            from line in marked.Split('\n').Index()
            from mark in line.Item.Index().Where(letter => letter.Item == '^').Index()
            select $"f:{line.Index + 1}:{mark.Item.Index - mark.Index + 1}";
        var error = Assert.Throws<InputException>(() => read(marked.Replace("^", "")));

        Assert.True(
            expected.SequenceEqual(error.Faults.Select(fault => $"{fault.Place}")),
            $"Expected {string.Join(' ', expected)}, but got\n{error.Message}");
    }
}
