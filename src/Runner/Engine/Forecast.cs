using System.Runtime.CompilerServices;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Simulation;

namespace SimFarm.SimRunner.Engine;

/// <summary>The time and the disk space that a study takes, from trials of each method on some of its cells.</summary>
internal sealed class Forecast
{
    // What a run takes however small it is, apart from preparing its methods.
    private static readonly double StartSeconds = RuntimeFeature.IsDynamicCodeCompiled ? 0.9 : 0.1;

    // `check` should answer while the user waits.
    private const double AllTrialsSeconds = 4;

    // Cells differ in ways that their rough cost does not show, such as how often a search runs along a ridge.
    private const int CellsPerMethod = 6;

    // As measured: storing and adding up one estimate, summarizing one in a cell, and making and checking a series.
    private const double SecondsPerRow = 50e-9, SecondsPerOutput = 40e-6, SecondsPerSeries = 70e-6;

    // A row's size without its numbers.
    private const double BytesPerRow = 4.7;

    private readonly int seriesCount;
    private readonly double onceSeconds, fittingSeconds, outputs, bytes;

    public Forecast(Workload workload, long replications)
    {
        Series[][] methods = [.. workload.Series
            .GroupBy(series => workload.Estimators[series.Position].Method.Key, (_, alike) => alike.ToArray())];
        foreach (Series[] alike in methods)
        {
            var trial = new TimeTrial(workload, replications, AllTrialsSeconds / methods.Length);
            fittingSeconds += trial.SecondsPerReplication(alike, Representatives(alike));
            onceSeconds += trial.PreparingSeconds;
            IsLowerBound |= trial.WasCutShort;
        }

        foreach (Series series in workload.Series)
        {
            IReadOnlyList<Output> own = workload.Estimators[series.Position].Outputs;
            (seriesCount, outputs, bytes) = (seriesCount + 1, outputs + own.Count, bytes + own.Sum(BytesOf));
        }
    }

    /// <summary>Set if a method was too slow to be tried to the end.</summary>
    public bool IsLowerBound { get; }

    /// <summary>A few replications take as long as a whole vector of them, and keep only one thread busy.</summary>
    public double Seconds(long replications, int threads)
    {
        double computed = Math.Ceiling((double)replications / Lanes.Count) * Lanes.Count;
        double busy = Math.Min(threads, seriesCount * Math.Ceiling((double)replications / Simulator.Granule));
        double shared = (computed * fittingSeconds) + (seriesCount * SecondsPerSeries)
            + (outputs * (SecondsPerOutput + (replications * SecondsPerRow)));
        return StartSeconds + onceSeconds + (shared / busy);
    }

    public double Bytes(long replications) => replications * bytes;

    /// <summary>
    /// Series that each stand for an equal share of the rough cost. The steps are of the golden ratio, so that the
    /// first few are spread out already, and no period of the study's grid can keep pace with them.
    /// </summary>
    private static Series[] Representatives(Series[] alike)
    {
        const double GoldenStep = 0.6180339887498949;
        double total = 0;
        double[] ends = Array.ConvertAll(alike, series => total += series.Cost);
        return [.. Enumerable.Range(0, alike.Length == 1 ? 1 : CellsPerMethod)
            .Select(i => Array.BinarySearch(ends, total * ((0.5 + (i * GoldenStep)) % 1)))
            .Select(found => alike[found < 0 ? ~found : found])];
    }

    private static double BytesOf(Output output) =>
        BytesPerRow + (sizeof(double) * ((output.Interval is null ? 1 : 2) + (output.Target.IsPrediction ? 1 : 0)));
}
