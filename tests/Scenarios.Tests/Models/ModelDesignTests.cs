using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Designs;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Models;

/// <summary>With exponential lifetimes the logarithm of a mean has the variance 1 / (expected failures).</summary>
public class ModelDesignTests
{
    private const string Levels = """
        family: exponential
        parameters: {a: real, b: real}
        let: {scale: exp(a + b * volts)}
        groups: {low: {volts: 1}, high: {volts: 2}, use: {volts: 0, tested: false}}
        design: {criterion: a, at: {a: 3, b: -1.5},
        """;

    [Theory]
    [InlineData("")]
    [InlineData("middle: {volts: 1.5}, more: {volts: 1.7}, most: {volts: 1.9}, ")]
    public void Allocation_IsTheClosedForms(string furtherLevels)
    {
        ModelRanking ranking =
            Rank(Levels.Replace("high:", furtherLevels + "high:") + " scheme: type-1, n: 60, time: 2}");
        double[] volts = furtherLevels == "" ? [] : [1.5, 1.7, 1.9];
        double Variance(int low)
        {
            (double V, double Failures)[] levels = [.. volts.Select(v => (V: v, N: 1)).Append((V: 1, N: low))
                .Append((V: 2, N: 60 - low - volts.Length))
                .Select(l => (l.V, l.N * (1 - Math.Exp(-2 / Math.Exp(3 - (1.5 * l.V))))))];
            double Moment(int power) => levels.Sum(level => level.Failures * Math.Pow(level.V, power));
            return Moment(2) / ((Moment(0) * Moment(2)) - (Moment(1) * Moment(1)));
        }

        int best = Enumerable.Range(1, 55).MinBy(Variance);
        Assert.Equal((best, furtherLevels == ""), ((int)ranking.Best.Plan.Scope["n_low"], ranking.IsExhaustive));
        Near(Variance(best), ranking.Best.Value.Value, 1e-8);
    }

    /// <summary>
    /// Miller and Nelson (1983): with all units run to failure, the best share to fail at the low stress is 2/3.
    /// </summary>
    [Fact]
    public void TimeOfChange_IsMillerAndNelsons()
    {
        ModelRanking ranking = Rank("""
            family: exponential
            parameters: {a: real, b: real}
            let: {scale: exp(a + b * volts)}
            steps: {low: {volts: 1, until: tau}, high: {volts: 2}, use: {volts: 0, tested: false}}
            sweep: {tau: [0.9, 1, log(3), 1.2]}
            design: {scheme: complete, n: 30, at: {a: 1, b: -1}}
            """);
        Near(Math.Log(3), ranking.Best.Option.Sweep[0].Value, 1e-14);
        Near(9.0 / 30, ranking.Best.Value.Value, 1e-8);
    }

    [Theory]
    [InlineData("scheme: type-2, r: 7", 7, 1e-8)]
    [InlineData("scheme: progressive, removals: first(7)", 7, 1e-8)]
    [InlineData("scheme: progressive-first-failure, k: 2, removals: even(7)", 7, 1e-8)]
    [InlineData("scheme: hybrid-2, r: 7, time: 1e-9", 7, 1e-8)]

    // Simulated: the information of 4,096 samples has a standard error of 0.6%.
    [InlineData("scheme: adaptive-progressive, removals: even(7), time: 0.2", 7, 0.025)]
    public void MaskedCauses_LoseOnlyWhatTellsThemApart(string plan, double failures, double tolerance)
    {
        ModelRanking ranking = Rank($$"""
            family: exponential
            parameters: {rate: positive, p: unit}
            causes: {a: {scale: 1 / (rate * p)}, b: {scale: 1 / (rate * (1 - p))} }
            design: {{{plan}}, n: 20, masked: 0.2, criterion: a-optimal, at: {rate: 2, p: 0.3} }
            """);
        Near((4 / failures) + (0.3 * 0.7 / (0.8 * failures)), ranking.Best.Value.Value, tolerance);
        Near(failures, ranking.Best.Failures, 1e-8);
    }

    [Fact]
    public void Budget_LimitsThePlans()
    {
        ModelRanking ranking =
            Rank(Levels + " scheme: type-1, n: [20, 30], time: {low: 4, high: 1}, cost: n + 2 * n_low, budget: 50}");
        Assert.Equal(15 + 10, ranking.Plans.Count);
        Assert.Equal([4, 1], [ranking.Best.Plan.Scope["time_low"], ranking.Best.Plan.Scope["time_high"]]);
    }

    /// <summary>Two exponential groups with means 1 and 2, and two units in each.</summary>
    [Theory]

    // The first failures have the rates 2 and 1, and the later of them has the mean 1/2 + 1 − 1/3.
    [InlineData("scheme: type-2, r: 1", 7.0 / 6, 1e-6)]
    [InlineData("scheme: progressive, removals: [1]", 7.0 / 6, 1e-6)]
    [InlineData("scheme: hybrid-2, r: 1, time: 1e-9", 7.0 / 6, 1e-6)]

    // The integral of exp(−t) + exp(−2t) − exp(−3t) from 0 to ln 2.
    [InlineData("scheme: hybrid-1, r: 1, time: log(2)", (1.0 / 2) + (3.0 / 8) - (7.0 / 24), 1e-6)]

    // The first of all has the rate 3. The mean of 4,096 samples has a standard error of 1/64.
    [InlineData("scheme: type-2, r: 1, joint: true", 1.0 / 3, StandardErrors / 64)]
    public void Duration_IsTheLongestGroups(string plan, double expected, double tolerance)
    {
        ModelPlan only = Assert.Single(Rank($$"""
            family: exponential
            groups: {a: {}, b: {scale: 2 * scale} }
            design: {{{plan}}, n: 4, least: 2, cost: 3 * duration, at: {scale: 1} }
            """).Plans);
        Near(expected, only.Duration.Value, tolerance);
        Near(3 * only.Duration.Value, only.Cost.Value, 1e-15);
    }

    /// <summary>One unit of a Lomax law lasts 1 / (shape − 1) on average. The tail is extrapolated.</summary>
    [Theory]
    [InlineData(1.25, 4)]
    [InlineData(0.9, double.PositiveInfinity)]
    public void Duration_FollowsAHeavyTail(double shape, double expected) => Assert.Equal(
        expected,
        Rank($$"""
            family: {parameters: [shape], survival: (1 + x)^(-shape)}
            groups: {a: {} }
            design: {scheme: complete, n: 1, criterion: a-optimal, at: {shape: {{shape}} } }
            """).Plans[0].Duration.Value,
        1e-3);

    /// <summary>
    /// The variance of a mean is its square over its units. The squares have the prior means 12 / 4 and 13 / 3, and
    /// the best share is in the ratio of their roots.
    /// </summary>
    [Fact]
    public void AverageOverAPrior_IsTheClosedForms()
    {
        ModelRanking ranking = Rank("""
            family: exponential
            parameters: [a, b]
            groups: {one: {scale: a}, two: {scale: b}}
            priors: {p: {a: 'gamma(3, 2)', b: 'uniform(1, 3)'}}
            design: {scheme: complete, n: 11, least: 4, criterion: a-optimal, at: prior, covariance: mle}
            """);
        Assert.Equal(5, ranking.Best.Plan.Scope["n_one"]);
        Near((3.0 / 5) + (13.0 / 3 / 6), ranking.Best.Value.Value, 1e-4);
    }

    /// <summary>Under gamma(a, 1) the rate has the mean a, and its inverse square 1 / ((a − 1)(a − 2)).</summary>
    [Theory]
    [InlineData(6, "ok")]
    [InlineData(2, "divergent")]
    public void AverageOverAPrior_MayBeInfinite(int a, string status)
    {
        ModelPlan plan = Rank($$"""
            family: exponential
            parameters: [rate]
            let: {scale: 1 / rate}
            priors: {p: {rate: 'gamma({{a}}, 1)'} }
            design: {scheme: complete, n: 2, criterion: scale, at: prior, covariance: mle}
            """).Plans[0];
        Assert.Equal(status, plan.Flaw?.Status ?? "ok");
        Assert.Equal(a > 2 ? 0.5 / ((a - 1) * (a - 2)) : 0, plan.Value ?? 0, 1e-7);
        Near(1.5 / (a - 1), plan.Duration.Value, 1e-4);
    }

    /// <summary>
    /// A high quantile grows like exp(1 / shape), and overflows in the prior's tail. A reliability is bounded, and its
    /// variance underflows there.
    /// </summary>
    [Theory]
    [InlineData("quantile(0.9)", "3 * shape", "divergent")]
    [InlineData("reliability(1)", "3", "ok")]
    public void AverageOverAPrior_IsJudgedWhereItsTailLeavesTheRange(string criterion, string a, string status) =>
        Assert.Equal(status, Rank($$"""
            family: weibull
            priors: {p: {shape: 'gamma(2, 1)', scale: 'gamma({{a}}, 0.5)'} }
            design: {scheme: complete, n: 2, criterion: {{criterion}}, at: prior, covariance: mle}
            """).Plans[0].Flaw?.Status ?? "ok");

    /// <summary>A Weibull mean is Γ(1 + 1 / shape), which outgrows every power as the shape goes to 0.</summary>
    [Fact]
    public void Duration_ThatOverflowsInThePriorsTail_IsInfinite() => Assert.Equal(
        double.PositiveInfinity,
        Rank("""
            family: weibull
            fixed: {scale: 1}
            groups: {a: {}}
            priors: {p: {shape: 'gamma(3, 1.5)'}}
            design: {scheme: complete, n: 20, at: prior}
            """).Plans[0].Duration.Value);

    private static ModelRanking Rank(string text)
    {
        ModelDesign design = ((ModelDesignFile)DesignReader.Parse(text, "plan.yaml")).Problem;
        return ModelRanking.Of(design, design.Beliefs[0]);
    }
}
