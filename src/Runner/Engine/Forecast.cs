using System.Diagnostics;
using System.Runtime.CompilerServices;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Simulation;

namespace SimFarm.SimRunner.Engine;

/// <summary>The time on one thread and the disk space that one replication of every cell takes.</summary>
internal sealed record Forecast(double Seconds, double Bytes)
{
    /// <summary>What a run takes however small it is.</summary>
    public static readonly double StartSeconds = RuntimeFeature.IsDynamicCodeCompiled ? 0.7 : 0.1;

    // Each method is tried for this long, since the runtime optimises hot code only after a while.
    private static readonly double TrialSeconds = RuntimeFeature.IsDynamicCodeCompiled ? 0.4 : 0.05;

    // `check` should answer while the user waits. Slower methods are judged by their rough cost alone.
    private const double AllTrialsSeconds = 3;

    // From the benchmarks: storing and adding up one estimate, and a row's size without its numbers.
    private const double SecondsPerRow = 50e-9;
    private const double BytesPerRow = 4.7;

    public static Forecast Of(Workload workload)
    {
        var clock = Stopwatch.StartNew();
        var fitting = workload.Series.GroupBy(series => workload.Estimators[series.Position].Method.Key).Sum(alike =>
        {
            var typical = alike.OrderBy(series => series.Cost).ElementAt(alike.Count() / 2);
            var isAffordable = clock.Elapsed.TotalSeconds + (typical.Cost * Simulator.Granule / 1e9) < AllTrialsSeconds;
            return alike.Sum(series => series.Cost) * (isAffordable ? Try(workload, typical) / typical.Cost : 1e-9);
        });
        var outputs = workload.Series.SelectMany(series => workload.Estimators[series.Position].Outputs);
        return new Forecast(fitting + (outputs.Count() * SecondsPerRow), outputs.Sum(BytesOf));
    }

    private static double BytesOf(Output output) =>
        BytesPerRow + (sizeof(double) * ((output.Interval is null ? 1 : 2) + (output.Target.IsPrediction ? 1 : 0)));

    /// <summary>Seconds per replication, from the quickest of a few blocks.</summary>
    private static double Try(Workload workload, Series series)
    {
        var (experiment, estimator) = workload.Open(series);
        var simulator = new Simulator();
        var count = (int)WorkItem.ToCompute(series, new(0, 8 * Simulator.Granule)).First().Stretch.Count;
        using var overdue = new CancellationTokenSource(TimeSpan.FromSeconds(AllTrialsSeconds));
        var quickest = AllTrialsSeconds;
        try
        {
            // The first block also compiles the formulas.
            simulator.Run(experiment, estimator, 0, 1, overdue.Token);
            for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < TrialSeconds;)
            {
                var start = clock.Elapsed;
                simulator.Run(experiment, estimator, 0, count, overdue.Token);
                quickest = Math.Min(quickest, (clock.Elapsed - start).TotalSeconds);
            }
        }
        catch (OperationCanceledException)
        {
            // Slower than its cost suggests; the time allowed is then the best guess.
        }

        return quickest / count;
    }
}
