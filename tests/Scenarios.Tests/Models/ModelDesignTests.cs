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

    private static ModelRanking Rank(string text)
    {
        ModelDesign design = ((ModelDesignFile)DesignReader.Parse(text, "plan.yaml")).Problem;
        return ModelRanking.Of(design, design.Beliefs[0]);
    }
}
