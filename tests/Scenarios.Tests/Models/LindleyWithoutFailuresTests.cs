using SimFarm.Estimators.Outcomes;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Models;

public class LindleyWithoutFailuresTests
{
    /// <summary>
    /// With r failures, total time T and a gamma(a, b) prior on the mean m = T / r, the formula gives
    /// m + (m / r)(a + 1 − b·m).
    /// </summary>
    [Theory]
    [InlineData("groups", "group: [a, a, a, a, a, b, b]", 15)]
    [InlineData("causes", "cause: [a, a, a, a, a, censored, censored]", 27)]
    public void IndependentParameter_KeepsItsEstimate(string kind, string column, double totalTime)
    {
        var fit = Fit(Study("exponential", kind, column, ""));
        double mean = totalTime / 5;

        // The partial maximum rests within 1e-7.
        Near(mean + (mean / 5 * (3 + 1 - (0.5 * mean))), fit["b1"].Value, 1e-6);
        Assert.Equal((Status.Ok, Status.NoMaximum), (fit["b1"].Status, fit["b2"].Status));
    }

    [Theory]
    [InlineData("weibull", "groups", "group: [a, a, a, a, a, b, b]", ", shape: 'gamma(2, 1)'")]
    [InlineData("exponential", "causes", "cause: [a, a, a, a, unknown, censored, censored]", "")]
    public void TiedParameter_HasNone(string family, string kind, string column, string prior) =>
        Assert.Equal(Status.NoMaximum, Fit(Study(family, kind, column, prior))["b1"].Status);

    private static string Study(string family, string kind, string column, string prior) => $$"""
        family: {{family}}
        parameters: [b1, b2]
        {{kind}}: {a: {scale: b1}, b: {scale: b2} }
        data: {times: [1, 2, 3, 4, 5, 6+, 6+], {{column}} }
        methods: lindley
        priors: {p: {b1: 'gamma(3, 0.5)', b2: 'gamma(3, 0.5)'{{prior}} } }
        targets: [b1, b2]
        """;
}
