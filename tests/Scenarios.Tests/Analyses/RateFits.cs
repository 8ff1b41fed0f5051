using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;

namespace SimFarm.Scenarios.Tests.Analyses;

/// <summary>
/// An exponential sample with 8 failures in a total time of 6.284, whose posteriors have closed forms.
/// </summary>
internal static class RateFits
{
    public const int Failures = 8;
    public const double TotalTime = 6.284;
    public const string Times = "data: {times: [0.019, 0.129, 0.159, 0.203, 0.485, 0.636, 0.748, 0.781], n: 12}\n";
    public const string Rate = "family: {parameters: [rate], survival: exp(-rate * x)}\n" + Times;

    public static Analysis Read(string text) => AnalysisReader.Parse(text, "fit.yaml");

    /// <summary>For each estimator of the file, its estimates.</summary>
    public static Estimate[][] Fit(string text)
    {
        Analysis analysis = Read(text);
        return [.. analysis.Models[0].Estimators.Select(
            estimator => SampleFit.Run(analysis.Samples, estimator, analysis.Seed).Estimates.ToArray())];
    }

    public static void Near(double expected, Estimate actual, double share) => Assert.True(
        Math.Abs(actual.Value - expected) <= share * Math.Abs(expected),
        $"{actual.Output.Target.Text} under {actual.Output.Loss?.Text}: "
            + $"{actual.Value} ({actual.Status}), not {expected}");
}
