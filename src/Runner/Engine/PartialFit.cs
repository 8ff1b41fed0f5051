using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>Computes those outputs of an estimator that are not at hand. Each thread has its own.</summary>
internal sealed class PartialFit(Simulator simulator)
{
    // The simulator keeps a solver for each estimator object, and consecutive blocks mostly lack the same outputs.
    private (Estimator Whole, bool[] Lacks, Estimator Narrowed)? last;

    /// <summary>The same method and prior, with other questions.</summary>
    public static Estimator Asked(Estimator estimator, Questions questions) =>
        new(estimator.Model, estimator.Method, estimator.Prior, questions);

    /// <param name="atHand">One for each output, and null for those to compute.</param>
    public OutputColumn[] Complete(
        Experiment experiment, Estimator estimator, Stretch stretch, OutputColumn?[] atHand, CancellationToken cancel)
    {
        var lacks = Array.ConvertAll(atHand, column => column is null);
        if (!lacks.Contains(true))
        {
            return atHand!;
        }

        if (!lacks.Contains(false))
        {
            return simulator.Run(experiment, estimator, stretch.First, (int)stretch.Count, cancel);
        }

        if (last is not var (whole, lacked, _) || whole != estimator || !lacked.SequenceEqual(lacks))
        {
            last = (estimator, lacks, Narrow(estimator, lacks));
        }

        var narrowed = last.Value.Narrowed;
        var computed = simulator.Run(experiment, narrowed, stretch.First, (int)stretch.Count, cancel);
        var byOutput = narrowed.Outputs.Zip(computed).ToLookup(pair => pair.First, pair => pair.Second);
        return [.. estimator.Outputs.Zip(atHand, (output, column) => column ?? byOutput[output].First())];
    }

    /// <summary>Asks for as little as covers the outputs that it lacks.</summary>
    public static Estimator Narrow(Estimator estimator, bool[] lacks)
    {
        Output[] wanted = [.. estimator.Outputs.Where((_, index) => lacks[index])];
        var all = estimator.Questions;
        var losses = all.Losses.Where(loss => wanted.Any(output => output.Loss == loss));
        return Asked(estimator, all with
        {
            Targets = [.. all.Targets.Where(target => wanted.Any(output => output.Target == target))],

            // A Bayesian method always gives a point estimate.
            Losses = [.. losses.DefaultIfEmpty(all.Losses[0])],
            Intervals = [.. all.Intervals.Where(interval => wanted.Any(output => output.Interval == interval))],
        });
    }
}
