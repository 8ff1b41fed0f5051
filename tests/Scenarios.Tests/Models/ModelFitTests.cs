using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Models;

/// <summary>Fits against closed forms, and against R's survreg and optim.</summary>
public class ModelFitTests
{
    private const double Z = 1.959963984540054;

    private const string Levels = """
        family: weibull
        parameters: {a: real, c: real}
        let: {scale: exp(a + c / kelvin)}
        data: life.csv
        """;

    private static readonly Dictionary<string, double[]> InR = File.ReadAllLines(Reference("fits.tsv"))
        .Select(line => line.Trim().Split('\t'))
        .ToDictionary(fields => fields[0], fields => fields[1..].Select(Number).ToArray());

    [Theory]
    [InlineData("weibull", "scale: exp(a + b * volts + c / kelvin)")]
    [InlineData("lognormal", "meanlog: a + b * volts + c / kelvin")]
    [InlineData("log-logistic", "scale: exp(a + b * volts + c / kelvin)")]
    public void Regression_IsThatOfSurvreg(string family, string link) => SameAsR(
        family, $"family: {family}\nparameters: {{a: real, b: real, c: real}}\nlet: {{{link}}}\ndata: life.csv", 3,
            1e-7);

    [Fact]
    public void ColumnOfFewLevels_MakesGroups_WithTheSameFit()
    {
        Assert.Equal(
            ["kelvin = 393", "kelvin = 423", "kelvin = 453"], Read(Levels).Models[0].Model.Groups.Select(g => g.Name));
        SameAsR("levels", Levels, 2, 1e-7);
    }

    /// <summary>R's standard errors here come from differences, which leave four digits.</summary>
    [Fact]
    public void StepsOfALawWithoutAQuantileFormula_AreThoseOfOptim() => SameAsR(
        "steps",
        """
        family: gamma
        parameters: [k, r1, r2]
        steps: {low: {shape: k, rate: r1, until: 300}, high: {shape: 2, rate: r2}}
        data: life.csv
        """,
        3,
        1e-4);

    /// <summary>
    /// A gamma law's rate only rescales time, so these two are one model. Only the first must search for its age.
    /// </summary>
    [Fact]
    public void EquivalentAge_IsFoundFarIntoATail()
    {
        const string Rest = "family: gamma\nparameters: [k]\ntargets: [shape, k]\n"
            + "data: [1.1, 1.4, 1.6, 1.7, 1.8, 1.95, 2.1, 2.2, 2.4]\n";
        var searched = Fit(Rest + "steps: {low: {until: 2}, high: {rate: k * rate}}");
        var known = Fit(Rest + "steps: {low: {until: 2}, high: {time-factor: k}}");
        Assert.True(known["shape"].Value > 10);
        Assert.All(known, pair => Near(pair.Value.Upper, searched[pair.Key].Upper, 1e-6));
    }

    [Fact]
    public void LikelihoodRatios_AreThoseOfSurvreg()
    {
        Analysis analysis = Read(Levels);
        IReadOnlyList<SharingTest> tests = new SharingTests(analysis.Models[0].Model, analysis.Samples).Run();
        Assert.Equal(
            [("shape shared", 2), ("scale shared", 2), ("all shared", 4), ("the model", 3)],
            tests.Select(test => (test.Null, test.Degrees)));
        Assert.All(tests.Zip(InR["ratios"]), pair => Assert.Equal(pair.Second, pair.First.Statistic.Value, 1e-6));
        Near(Math.Exp(-InR["ratios"][0] / 2), tests[0].PValue.Value, 1e-6);
    }

    [Fact]
    public void LikelihoodRatiosOfCoefficients_AreThoseOfSurvreg() => SameRatios(
        "coefficients",
        Read("family: weibull\nparameters: {a: real, b: real, c: real}\nlet: {scale: exp(a + b * volts + c / kelvin)}\n"
            + "data: life.csv"),
        [("b = 0", 1), ("c = 0", 1), ("no covariates", 2)]);

    [Fact]
    public void LikelihoodRatioOfUnlikeFamilies_IsThatOfR() => SameRatios(
        "unlike",
        ReadWith(
            "volts,kelvin,time,status,group\n" + string.Join('\n', File.ReadLines(Reference("life.csv")).Skip(1)
                .Select(row => row + (row.Split(',')[1] == "393" ? ",cool" : ",warm"))),
            "parameters: [b]\ngroups: {cool: {family: weibull, scale: b}, warm: {family: lognormal, meanlog: log(b)}}"),
        [("b shared", 1)]);

    /// <summary>
    /// Under b = 0 every unit has the unit exponential, whose log-likelihood is minus the total time.
    /// </summary>
    [Fact]
    public void NullHypothesis_MayLeaveNoParameter()
    {
        Analysis analysis = ReadWith(
            "time,volts\n" + string.Join('\n', Enumerable.Range(1, 10).Select(row => $"{row},{row}")),
            "family: exponential\nparameters: {b: real}\nlet: {scale: volts^b}");
        Maximum maximum = SampleFit.Maximize(analysis.Samples, analysis.Models[0].Model);
        SharingTest test = Assert.Single(new SharingTests(analysis.Models[0].Model, analysis.Samples).Run());
        Assert.Equal(2 * (maximum.LogLikelihood + 55), test.Statistic.Value, 1e-9);
    }

    /// <summary>With an intercept or a slope for each level, the other would be undetermined.</summary>
    [Fact]
    public void LinkBetweenUnlikeFamilies_IsNotSeparated()
    {
        Analysis analysis = Read("""
            parameters: {a: real, b: real}
            let: {scale: exp(a + b * volts)}
            groups: {low: {family: weibull, volts: 1}, high: {family: log-logistic, volts: 2}}
            data: {low: [3, 5, 8, 9], high: [1, 2, 4, 7]}
            """);
        Assert.Equal(
            ["shape shared"],
            new SharingTests(analysis.Models[0].Model, analysis.Samples).Run().Select(test => test.Null));
    }

    /// <summary>The unit's rate is failures over time on test, and the known causes share it out.</summary>
    [Theory]
    [InlineData("{times: [1, 2, 3, 4, 5, 6], cause: [a, unknown, b, a, a, censored]}")]
    [InlineData("{a: [1, 4, 5], b: [3], unknown: [2], censored: [6]}")]
    [InlineData("{times: [1, 2, 3, 4, 5], cause: [a, unknown, b, a, a], n: 6, stop: 6}")]
    public void MaskedCauses_HaveTheirClosedForm(string data)
    {
        var fit = Fit($$"""
            family: exponential
            parameters: [p, q]
            causes: {a: {scale: 1 / p}, b: {scale: 1 / q} }
            data: {{data}}
            targets: [p, q, P(a < b), reliability(2)]
            """);
        Near(0.75 * 5 / 21, fit["p"].Value, 1e-8);
        Near(0.25 * 5 / 21, fit["q"].Value, 1e-8);
        Near(0.75 - (Z * Math.Sqrt(0.75 * 0.25 / 4)), fit["P(a < b) wald"].Value, 1e-5);
        Near(Math.Exp(-2.0 * 5 / 21), fit["reliability(2)"].Value, 1e-8);
    }

    [Theory]
    [InlineData("scale: q")]
    [InlineData("scale: 1 / q")]
    public void CauseWithoutFailures_LeavesTheOtherItsEstimate(string binding)
    {
        var fit = Fit($$"""
            family: exponential
            parameters: [p, q]
            causes: {a: {scale: p}, b: {{{binding}}} }
            data: {a: [1, 4, 5, 2], censored: [8]}
            targets: [p, q, P(a < b), reliability(2)]
            intervals: [wald, profile]
            """);
        Assert.Equal(
            ["ok", "no-maximum", "boundary", "boundary"],
            ((string[])["p", "q", "P(a < b)", "reliability(2)"]).Select(target => fit[target].Status.Name()));
        Near(5, fit["p"].Value, 1e-6);
        Near(5 + (Z * 5 / 2), fit["p wald"].Upper, 1e-6);
        Assert.Equal(1, fit["P(a < b)"].Value);
        Assert.Equal(Status.NotApplicable, fit["P(a < b) wald"].Status);

        // With four failures, ℓ is −4 ln p − 20 / p.
        double limit = fit["p profile"].Upper;
        Assert.Equal(Z * Z / 2, (4 * Math.Log(limit / 5)) + (20 / limit) - 4, 1e-4);
    }

    /// <summary>What the other part's parameters come to is its fit by itself.</summary>
    [Theory]
    [InlineData(
        "groups: {a: {shape: k, scale: b}, z: {shape: k, scale: scale2}}", "{a: [1, 2, 4, 7, 9+], z: [3+, 3+]}")]
    [InlineData(
        "groups: {a: {shape: k, scale: b}, z: {shape: shape2, scale: scale2}}", "{a: [1, 2, 4, 7, 9+], z: [3+, 3+]}")]
    [InlineData(
        "causes: {a: {shape: k, scale: b}, z: {shape: shape2, scale: scale2}}", "{a: [1, 2, 4, 7], censored: [9]}")]
    [InlineData("steps: {a: {shape: k, scale: b, until: 10}, z: {shape: k, scale: scale2}}", "[1, 2, 4, 7, 9+]")]
    public void PartWithoutFailures_FailsAlone(string parts, string data)
    {
        var alone = Fit("family: weibull\ndata: [1, 2, 4, 7, 9+]\ntargets: [shape, reliability(3)]");
        var fit = Fit($"""
            family: weibull
            parameters: [k, b, scale2{(parts.Contains("shape2") ? ", shape2" : "")}]
            {parts}
            data: {data}
            targets: [k, scale2, "reliability(3, a)", "quantile(0.5, z)"]
            """);
        Near(alone["shape wald"].Value, fit["k wald"].Value, 1e-5);
        Near(alone["reliability(3) wald"].Upper, fit["reliability(3, a) wald"].Upper, 1e-5);
        Assert.Equal([Status.NoMaximum, Status.NoMaximum], [fit["scale2"].Status, fit["quantile(0.5, z)"].Status]);
    }

    /// <summary>The slope runs off, but the level that has failures keeps its own fit.</summary>
    [Fact]
    public void FailuresAtOneLevelOnly_DetermineThatLevel()
    {
        var fit = Fit("""
            family: exponential
            parameters: {a: real, b: real}
            let: {scale: exp(a + b * volts)}
            groups: {low: {volts: 200}, high: {volts: 300}, use: {volts: 100, tested: false}}
            data: {low: [9+, 9+], high: [1, 2, 6]}
            targets: [b, "quantile(0.5, high)", "quantile(0.5, use)"]
            """);
        Assert.Equal([Status.NoMaximum, Status.NoMaximum], [fit["b"].Status, fit["quantile(0.5, use)"].Status]);
        Near(3 * Math.Log(2), fit["quantile(0.5, high)"].Value, 1e-6);
    }

    /// <summary>Each rate's posterior is gamma(2 + failures, 1 + time on test), and P is a ratio of the two.</summary>
    [Fact]
    public void PosteriorOfAComparison_IsThatOfTwoGammaLaws()
    {
        var fit = Fit("""
            family: exponential
            parameters: [p, q]
            groups: {a: {scale: 1 / p}, b: {scale: 1 / q}}
            data: {a: [1, 2, 3, 1, 2], b: [4, 5]}
            priors: {p: "gamma(2, 1)", q: "gamma(2, 1)"}
            methods: quadrature
            targets: [P(a < b), "future(1, 1, b)"]
            """);

        // The times on test are equal, so P is beta(7, 4). Quadrature promises four digits.
        Near(7.0 / 11, fit["P(a < b)"].Value, 1e-4);
        Near(10.0 / 3, fit["future(1, 1, b)"].Value, 1e-4);
    }

    private static void SameRatios(string line, Analysis analysis, (string Null, int Degrees)[] expected)
    {
        IReadOnlyList<SharingTest> tests = new SharingTests(analysis.Models[0].Model, analysis.Samples).Run();
        Assert.Equal(expected, tests.Select(test => (test.Null, test.Degrees)));
        Assert.All(tests.Zip(InR[line]), pair => Assert.Equal(pair.Second, pair.First.Statistic.Value, 1e-6));
    }

    /// <summary>
    /// The line holds the log-likelihood, then the last parameters of the model, then their standard errors.
    /// </summary>
    private static void SameAsR(string line, string text, int count, double tolerance)
    {
        Analysis analysis = Read(text);
        Maximum maximum = SampleFit.Maximize(analysis.Samples, analysis.Models[0].Model);
        Assert.Equal(InR[line][0], maximum.LogLikelihood, 1e-7);
        Assert.All(maximum.Theta.TakeLast(count).Zip(InR[line][1..]), pair => Near(pair.Second, pair.First, tolerance));
        Assert.All(
            maximum.StandardErrors.TakeLast(count).Zip(InR[line][(1 + count)..]),
            pair => Near(pair.Second, pair.First, 100 * tolerance));
    }
}
