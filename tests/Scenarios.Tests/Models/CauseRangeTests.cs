using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Scenarios.Analyses;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Models;

/// <summary>Failures with a known cause and a range for their time.</summary>
public class CauseRangeTests
{
    [Theory]
    [InlineData("poles", "causes: {a: {shape: p, scale: 2}, b: {shape: 0.6, scale: q}}")]
    [InlineData("peaks", "causes: {a: {family: lognormal, meanlog: log(p), sdlog: 0.02}, b: {shape: 3, scale: q}}")]
    [InlineData(
        "steps",
        "causes: {a: {shape: 2, scale: p}, b: {shape: 0.7, scale: 3}}\n"
            + "steps: {use: {until: 1}, hot: {time-factor: q}}")]
    [InlineData("late", "causes: {a: {family: pareto, shape: 2, scale: p}, b: {shape: 1.5, scale: q}}")]
    public void LikelihoodAndItsDerivatives_AreThoseOfMpmath(string name, string parts)
    {
        double[] line = [.. File.ReadLines(Reference("ranges.tsv")).Select(text => text.Split('\t'))
            .Single(fields => fields[0] == name).Skip(1).Select(Number)];
        Analysis analysis = Read($"family: weibull\nparameters: [p, q]\n{parts}\ndata: ranges.csv");
        Model model = analysis.Models[0].Model;
        var data = analysis.Samples.Spread(model);
        var likelihood = new Likelihood(model, data.Shape);
        likelihood.Load(data);

        Lanes[] found =
        [
            likelihood.ExpandThrice([line[0], line[1]], Mask.Every),
            likelihood.Derivative(0), likelihood.Derivative(1),
            likelihood.Derivative(0, 0), likelihood.Derivative(0, 1), likelihood.Derivative(1, 1),
            likelihood.Derivative(0, 0, 1),
        ];

        // The manual promises nine digits.
        Assert.All(
            line[2..].Zip(found), pair => Assert.Equal(pair.First, pair.Second[0], 1e-9 * (1 + Math.Abs(pair.First))));
    }

    /// <summary>
    /// Under constant hazards the cause says nothing of the time. Seven of ten units fail by time 2, five by cause a.
    /// </summary>
    [Theory]
    [InlineData("mle")]
    [InlineData("quadrature")]
    public void OneInspection_HasItsClosedForm(string method)
    {
        var fit = FitOf(
            "lower,upper,count,cause\n0,2,5,a\n,2,2,b\n2,,3,censored",
            $$"""
            family: exponential
            parameters: {rate: positive, share: unit}
            causes: {a: {scale: 1 / (rate * share)}, b: {scale: 1 / (rate * (1 - share))} }
            priors: {rate: "gamma(2, 2)", share: "beta(1, 1)"}
            methods: {{method}}
            targets: [rate, share]
            """);

        if (method == "mle")
        {
            Near(-Math.Log(0.3) / 2, fit["rate"].Value, 1e-8);
            Near((5.0 / 7) + (1.959963984540054 * Math.Sqrt(10.0 / 343)), fit["share wald"].Upper, 1e-7);
        }
        else
        {
            // The posterior of the share is beta(6, 3). Quadrature promises four digits.
            Near(6.0 / 9, fit["share"].Value, 1e-4);
        }
    }
}
