using System.Globalization;
using System.Runtime.CompilerServices;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Models;

internal static class ModelFiles
{
    /// <summary>Four standard errors leave one false alarm in 16,000 checks.</summary>
    public const double StandardErrors = 4;

    public static string Reference(string name, [CallerFilePath] string beside = "") =>
        Path.Combine(Path.GetDirectoryName(beside), "Reference", name);

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static Cell CellOf(string study) => StudyReader.Parse(study, "study.yaml").Cells[0];

    public static SampleSet[] Draw(string study, int replications)
    {
        (Experiment experiment, Simulator simulator) = (CellOf(study).Experiment, new());
        return [.. Enumerable.Range(0, replications).Select(k => simulator.DrawByLaw(experiment, k))];
    }

    /// <summary>A data file is looked for among the references.</summary>
    public static Analysis Read(string analysis) => AnalysisReader.Parse(analysis, Reference("analysis.yaml"));

    /// <param name="table">The text of its data file.</param>
    public static Analysis ReadWith(string table, string analysis)
    {
        using var folder = new Folder();
        return Read($"{analysis}\ndata: '{folder.Write("data.csv", table)}'");
    }

    public static Dictionary<string, Estimate> Fit(string text) => Fit(Read(text));

    public static Dictionary<string, Estimate> FitOf(string table, string analysis) => Fit(ReadWith(table, analysis));

    /// <summary>The first method's answers, by target and then interval, as in "b1 wald".</summary>
    public static Dictionary<string, Estimate> Fit(Analysis analysis) =>
        SampleFit.Run(analysis.Samples, analysis.Models[0].Estimators[0], analysis.Seed).Estimates
            .ToDictionary(estimate => $"{estimate.Output.Target.Text} {estimate.Output.Interval?.Name}".Trim());

    public static void Near(double expected, double actual, double relative) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));

    /// <summary>Two samples of a statistic have the same mean.</summary>
    public static void SameMean(IEnumerable<double> expected, IEnumerable<double> actual)
    {
        ((double a, double varianceOfA), (double b, double varianceOfB)) = (MeanOf([.. expected]), MeanOf([.. actual]));
        Assert.Equal(a, b, StandardErrors * Math.Sqrt(varianceOfA + varianceOfB));

        static (double Mean, double Variance) MeanOf(double[] values)
        {
            double mean = values.Average();
            double squares = values.Sum(value => (value - mean) * (value - mean));
            return (mean, squares / values.Length / Math.Max(values.Length - 1, 1));
        }
    }
}
