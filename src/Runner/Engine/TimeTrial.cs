using System.Diagnostics;
using System.Runtime.CompilerServices;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Simulation;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// Times one method on some of a study's own replications. It takes the mean over as many different ones as it has time
/// for, since a few slow samples may be most of the work.
/// </summary>
/// <param name="allowance">The seconds after which it starts on nothing new.</param>
internal sealed class TimeTrial(Workload workload, long replications, double allowance)
{
    // The runtime optimises hot code only after a while.
    private static readonly double WarmingSeconds = RuntimeFeature.IsDynamicCodeCompiled ? 0.4 : 0;

    // A trial need not take more than this share of the work that it predicts, once the clock has something to measure.
    private const double ShareOfWork = 0.1, ShortestSeconds = 0.05;

    // One vector of replications gets no longer than this.
    private const double LongestSeconds = 10;

    // A long chain or bootstrap is tried at this share of its length first, and then at lengths that grow by a factor.
    private const double FirstShare = 1.0 / 64, Growth = 4;

    private static readonly string[] Lengths = ["resamples", "draws", "burn-in"];

    private readonly Simulator simulator = new();
    private long next;
    private double spent;

    /// <summary>What compiling the method's formulas took.</summary>
    public double PreparingSeconds { get; private set; }

    public bool WasCutShort { get; private set; }

    /// <summary>For one replication of all the series, judged by the chosen ones and the rough costs.</summary>
    public double SecondsPerReplication(Series[] all, Series[] chosen)
    {
        double cost = all.Sum(series => series.Cost);
        List<double> paces = [];
        foreach (Series series in chosen.TakeWhile(_ => paces.Count == 0 || spent < allowance))
        {
            double wholeStudy = replications * cost / series.Cost;
            double Enough(double pace) =>
                Math.Min(allowance, ShortestSeconds + (ShareOfWork * pace * wholeStudy)) / chosen.Length;
            paces.Add(Time(series, isFirst: paces.Count == 0, Enough) / series.Cost);
        }

        return cost * paces.Average();
    }

    private static Estimator Shortened(Estimator whole, double share)
    {
        MethodChoice choice = whole.Method;
        Dictionary<string, int> options = choice.Method.Options.ToDictionary(
            option => option.Name,
            option => Lengths.Contains(option.Name)
                ? option.Minimum + (int)(share * choice[option])
                : choice[option]);
        var shorter = new Estimator(whole.Model, choice with { Options = options }, whole.Prior, whole.Questions);
        return share < 1 && Work(shorter) < 0.5 * Work(whole) ? shorter : whole;
    }

    private static double Work(Estimator estimator) => estimator.Method.Method.Evaluations(estimator);

    /// <summary>Seconds per replication.</summary>
    /// <param name="enough">How long to go on, given the seconds per replication so far.</param>
    private double Time(Series series, bool isFirst, Func<double, double> enough)
    {
        (Experiment experiment, Estimator whole) = workload.Open(series);
        Estimator tried = Shortened(whole, FirstShare);
        double seconds = isFirst ? Prepare(experiment, tried) : Run(experiment, tried, Lanes.Count);
        for (double share = FirstShare * Growth; tried != whole && !WasCutShort; share *= Growth)
        {
            // The same samples again, so that the difference comes from the length alone.
            (Estimator shorter, double before) = (tried, seconds);
            tried = Shortened(whole, share);
            if (Work(tried) == Work(shorter))
            {
                continue;
            }

            seconds = Run(experiment, tried, Lanes.Count);
            double slope = (seconds - before) / (Work(tried) - Work(shorter));
            double atFullLength = seconds + (slope * (Work(whole) - Work(tried)));
            if (tried != whole && seconds > 2 * before && seconds * Growth > enough(atFullLength / Lanes.Count))
            {
                next += Lanes.Count;
                return atFullLength / Lanes.Count;
            }
        }

        // The first vector may hold the cell's own preparation, so it counts only if there is no time for another.
        double pace = seconds / Lanes.Count, total = 0, done = 0;
        long block = WorkItem.ToCompute(series, new(0, replications)).First().Stretch.Count;
        for (int count = Lanes.Count; !WasCutShort && total < enough(pace) && (done > 0 || seconds < allowance);)
        {
            next += count;
            count = Lanes.Count * (int)Math.Ceiling(Math.Clamp(enough(pace) / Growth / pace, 1, block) / Lanes.Count);
            (total, done) = (total + Run(experiment, whole, count), done + count);
            pace = total / done;
        }

        return pace;
    }

    /// <summary>Runs one vector until its time has settled, and returns that.</summary>
    private double Prepare(Experiment experiment, Estimator estimator)
    {
        double seconds = Run(experiment, estimator, Lanes.Count), cold = seconds;
        int runs = 1;
        for (; !WasCutShort && (runs == 1 || spent - cold < WarmingSeconds); runs++)
        {
            seconds = Run(experiment, estimator, Lanes.Count);
        }

        (PreparingSeconds, spent) = (Math.Max(0, spent - (runs * seconds)), seconds);
        return seconds;
    }

    /// <summary>
    /// The elapsed time holds the turns of other programs, and the processor time holds this program's other threads.
    /// The lesser is nearer to the truth, unless the processor's clock is too coarse, as on Windows.
    /// </summary>
    private double Run(Experiment experiment, Estimator estimator, int count)
    {
        using var overdue = new CancellationTokenSource(TimeSpan.FromSeconds(LongestSeconds));
        (long start, TimeSpan used) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        try
        {
            simulator.Run(experiment, estimator, next, count, overdue.Token);
        }
        catch (OperationCanceledException)
        {
            WasCutShort = true;
        }

        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        double busy = (Environment.CpuUsage.TotalTime - used).TotalSeconds;
        bool isBusyKnown = busy > 0 && !OperatingSystem.IsWindows() && !estimator.Method.Method.RunsElsewhere;
        seconds = isBusyKnown ? Math.Min(seconds, busy) : seconds;
        spent += seconds;
        return seconds;
    }
}
