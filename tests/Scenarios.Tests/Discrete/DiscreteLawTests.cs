using System.Globalization;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Discrete;

public class DiscreteLawTests
{
    private const string Yule =
        "{parameters: [r], support: [1, inf], pmf: r * gamma(x) * gamma(r + 1) / gamma(x + r + 1)}";

    private static readonly Dictionary<string, Lazy<Law>> Laws = new()
    {
        ["poisson"] = LawOf("poisson", "{lambda: 3}"),
        ["negative-binomial"] = LawOf("negative-binomial", "{size: 2, prob: 0.5}"),
        ["yule"] = LawOf(Yule, "{r: 3}"),
        ["weibull-pmf"] = LawOf("{parameters: {q: unit, b: positive}, pmf: q^(x^b) - q^((x + 1)^b)}", "{q: 0.5, b: 1}"),
        ["inflated"] = LawOf(
            "{parameters: {w: unit, l: positive}, pmf: 'ifelse(x == 0, w, "
                + "0) + (1 - w) * exp(-l) * l^x / factorial(x)'}",
            "{w: 0.5, l: 300}"),
        ["lindley"] = LawOf("{discretize: lindley}", "{theta: 1}"),
    };

    // The logarithm of the smaller tail, and two derivatives in the last parameter: closed forms in mpmath.
    [Theory]
    [InlineData("poisson", "3", 0, false, -3.0, -1.0, 0.0)]
    [InlineData("poisson", "3", 5, true, -2.4779158381773, 1.20139759156, -0.642424445296)]
    [InlineData("poisson", "3", 200, true, -650.69926032471, 66.0050243684, -22.3333083452)]
    [InlineData("poisson", "1000", 10, false, -946.01681962963, -0.990010080461, -9.97975815426e-6)]
    [InlineData("poisson", "1000", 1000, true, -0.7101089559236, 0.0256608049589, -0.00065847691114)]
    [InlineData("poisson", "1000", 1300, true, -44.387676140833, 0.304242537666, -0.00129076042556)]
    [InlineData("negative-binomial", "0.5 0.01", 3, false, -1.5298156296652, 49.0020372506, -4999.7925392)]
    [InlineData("negative-binomial", "0.5 0.01", 900, true, -10.775873492473, -955.66293121, 3275.99139023)]
    [InlineData("negative-binomial", "0.5 0.01", 20000, true, -204.24078190725, -20252.7833656, -15456.187427)]
    [InlineData("negative-binomial", "2 0.0001", 9000, false, -1.4802138932646, 14474.1782914, -195040686.984)]
    [InlineData("yule", "1.5", 2, true, -1.4759065198096, -0.685714285714, 0.241632653061)]
    [InlineData("yule", "1.5", 5000, true, -12.491481866661, -7.81443647246, 0.490157836069)]
    [InlineData("yule", "6", 300, true, -27.712943455589, -3.85243386381, 0.150282538113)]
    [InlineData("weibull-pmf", "0.8 0.6", 0, false, -1.6094379124341, 0.0, 0.0)]
    [InlineData("weibull-pmf", "0.8 0.6", 4, false, -0.8130516630191, 1.18360714376, -0.612456463536)]
    [InlineData("weibull-pmf", "0.8 0.6", 2000, true, -21.346790787868, -162.265545331, -1233.4456951)]
    [InlineData("inflated", "0.5 300", 100, true, -0.69314718055995, 0.0, 0.0)]
    [InlineData("inflated", "0.5 300", 400, true, -18.619471386438, 0.345976676594, -0.00437430188251)]
    [InlineData("lindley", "0.3", 0, false, -2.4278793227666, 5.36615606146, -21.5490269638)]
    [InlineData("lindley", "0.3", 500, true, -145.54111879126, -498.457885123, -10.3732940139)]
    public void Tail_AndItsDerivatives_AreThoseOfMpmath(
        string family, string theta, double x, bool isUpper, double log, double slope, double bend)
    {
        Law law = Laws[family].Value;
        Lanes[] values = [.. theta.Split(' ').Select(text => (Lanes)double.Parse(text, CultureInfo.InvariantCulture))];
        var last = new Variable(values.Length - 1, law.Family.Parameters[^1].Bounds);
        Expr tail = isUpper ? law.Safe.LogSurvival : law.Safe.LogCdf;
        var kernel = new Kernel(tail, tail.Derivative(last), tail.Derivative(last).Derivative(last));
        kernel.Set(values);
        kernel.Set(Inputs.Time, x);
        kernel.Run();

        // Ten digits of the tail itself. A second derivative is a difference of squares, which costs two more.
        Assert.Equal(log, kernel[0][0], 5e-10);
        Assert.Equal(slope, kernel[1][0], 1e-8 * (1 + Math.Abs(slope)));
        Assert.Equal(bend, kernel[2][0], 1e-6 * (1 + Math.Abs(bend)));
    }

    [Theory]
    [InlineData("discrete: true, survival: q^(x + 1)", 0)]
    [InlineData("discrete: true, survival: q^x", 0)]
    [InlineData("discrete: true, cdf: 1 - q^(x + 1)", 0)]
    [InlineData("discrete: true, cdf: 1 - q^x", 0)]
    [InlineData("pmf: (1 - q) * q^x", 0)]
    [InlineData("discrete: true, survival: q^x, support: [1, inf]", 1)]
    [InlineData("discrete: true, survival: q^(x - 1), support: [1, inf]", 1)]
    [InlineData("pmf: (1 - q) * q^(x - 1), support: [1, inf]", 1)]
    public void EveryWayToTypeAGeometricLaw_GivesIt(string keys, int first)
    {
        Law law = LawOf($"{{parameters: {{q: unit}}, {keys}}}", "{q: 0.5}").Value;

        // Rounding only.
        Assert.Equal(0, law.Cdf(first - 1, [0.5]));
        Assert.Equal(0.5, law.Density(first, [0.5]), 1e-14);
        Assert.Equal(0.125, law.Density(first + 2, [0.5]), 1e-14);
        Assert.Equal(0.125, law.Survival(first + 2.7, [0.5]), 1e-14);
        Assert.Equal(first + 1, law.Quantile(0.75, [0.5]));
        Assert.Equal(first + 2, law.Quantile(0.7501, [0.5]));
    }

    // From R's dpois and ppois.
    [Theory]
    [InlineData("reliability(3, a)", 0.142876539501)]
    [InlineData("hazard(3, a)", 0.558100470696)]
    [InlineData("quantile(0.9, a)", 4)]
    [InlineData("P(a < b)", 0.585289414766)]
    [InlineData("mean(a)", 2)]
    [InlineData("variance(b)", 3)]
    [InlineData("moment(2, a)", 6)]
    [InlineData("skewness(a)^2", 0.5)]
    [InlineData("kurtosis(a)", 3.5)]
    [InlineData("mrl(3, a)", 1.525915660403)]
    [InlineData("entropy(a)", 1.704882643933)]
    [InlineData("renyi(2, a)", 1.575027204485)]
    public void Target_HasItsDiscreteDefinition(string target, double expected)
    {
        Cell cell = StudyText.Complete($$"""
            family: poisson
            parameters: [m1, m2]
            groups: {a: {lambda: m1}, b: {lambda: m2} }
            theta: {m1: 2, m2: 3}
            targets: ["{{target}}"]
            """).Cells[0];

        // The digits of the reference.
        double? truth = cell.Estimators[0].Questions.Targets[0].Truth(cell.Experiment.Source, cell.Experiment.Theta);
        Assert.Equal(expected, truth.Value, 1e-10);
    }

    // The mean is r / (r − 1), and the variance r² / ((r − 1)²(r − 2)).
    [Theory]
    [InlineData("mean()", 1.5, 3)]
    [InlineData("variance()", 3, 2.25)]
    [InlineData("mean()", 1, double.PositiveInfinity)]
    [InlineData("variance()", 1.9, double.PositiveInfinity)]
    [InlineData("skewness()", 2.5, double.PositiveInfinity)]
    public void MomentOfAPowerTail_IsSummedToItsEnd_OrInfinite(string target, double r, double expected)
    {
        Model model = StudyText.Complete($"family: {Yule}\ntheta: {{r: 3}}").Cells[0].Experiment.Source;
        var moment = new Estimand(Formula.Parse(target), model, new Dictionary<string, double>());

        // The part beyond 1e10 is extrapolated from log-gammas that have five digits.
        Assert.Equal(expected, moment.Truth(model, [r]).Value, 1e-7);
    }

    [Theory]
    [InlineData("family: {parameters: {q: unit}, pmf: (1 - q) * q^(x + 1)}", "sums to 0.25 over 0, 1, 2, ...")]
    [InlineData("family: {parameters: {q: unit}, pmf: q / (x + 1)}", "no finite sum")]
    [InlineData("family: {parameters: {q: unit}, pmf: q * (1 - x)}", "negative or undefined at x = 2")]
    [InlineData("family: {parameters: {q: unit}, discrete: true, survival: q^x, support: [0, 1]}", "sum to 0.9375")]
    [InlineData("family: {parameters: {q: unit}, pmf: q, support: [0, 2.5]}", "needs whole numbers")]
    [InlineData("family: {parameters: {q: unit}, pmf: q, support: [0, 1 / q]}", "under 'fixed'")]
    [InlineData("family: {parameters: {q: unit}, discrete: true, pdf: q^x}", "'pmf'")]
    [InlineData("family: {discretize: poisson}", "already discrete")]
    public void FaultyFamily_IsRefused(string family, string cause) =>
        Refusal.Check(() => StudyText.Complete(family + "\ntheta: {q: 0.25}"), "study.yaml:1", cause);

    [Theory]
    [InlineData("censoring: {scheme: progressive-first-failure, n: 5, k: 2, removals: first(3)}", "fail together")]
    [InlineData("targets: [hazard(1.5)]", "0, 1, 2, ...")]
    [InlineData("causes: {a: {}, b: {}}", "at the same time")]
    public void WhatHasNoMeaningWithTies_IsRefused(string line, string cause) => Assert.Contains(
        cause,
        Assert.Throws<InputException>(() => StudyText.Complete(line + "\nfamily: poisson\ntheta: {lambda: 2}")).Message,
        StringComparison.Ordinal);

    private static Lazy<Law> LawOf(string family, string theta) =>
        new(() => StudyText.Complete($"family: {family}\ntheta: {theta}").Cells[0].Experiment.Source.OnlyLaw);
}
