using System.Runtime.ExceptionServices;
using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>Where newly computed blocks go, and who is told.</summary>
internal sealed record Production(PartWriter Writer, Progress Progress);

/// <summary>
/// Takes a study through its blocks on several threads: stored ones are read, and missing ones computed or, without a
/// <paramref name="production"/>, passed over. Running, resuming, extending and merging are all this one walk.
/// </summary>
internal sealed class Farm(StudyPlan plan, ReplicationStore store, int threads, Production? production = null)
{
    public const int MostThreads = 1024;

    // Bounds the running sums held at once, at up to 4 kB a row. The threads wait for each other only between batches.
    private const int BatchRows = 4096;

    private readonly Simulator?[] simulators = new Simulator?[threads];

    /// <summary>The CPUs that Slurm gave this task, or else those that the process may use.</summary>
    public static int DefaultThreads => Math.Clamp(
        int.TryParse(Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK"), out var perTask) ? perTask
        : int.TryParse(Environment.GetEnvironmentVariable("SLURM_CPUS_ON_NODE"), out var onNode) ? onNode
        : Environment.ProcessorCount,
        1,
        MostThreads);

    /// <param name="take">Is given the rows of each cell, though not in the cells' order.</param>
    /// <returns>The cells that lack replications.</returns>
    public List<PlannedCell> Summarise(IReadOnlyList<PlannedCell> cells, Action<List<SummaryRow>>? take, CancellationToken cancel)
    {
        production?.Progress.Expect(CostLeft(SeriesOf(cells), from: 0));
        List<PlannedCell> unfinished = [];

        // Only cells with the same samples can share a series, so they stay in one batch.
        var outputs = cells.Count == 0 ? 1 : cells[0].Series.Sum(series => series.Estimator.Outputs.Count);
        foreach (var batch in cells.GroupBy(cell => cell.Samples).Chunk(Math.Max(4 * threads, BatchRows / outputs)))
        {
            unfinished.AddRange(RunRounds([.. batch.SelectMany(alike => alike)], take, cancel));
        }

        return unfinished;
    }

    /// <summary>Computes what is missing of a shard's share, and summarises nothing.</summary>
    public void Compute(IReadOnlyList<(Series Series, Stretch Stretch)> share, CancellationToken cancel)
    {
        production?.Progress.Expect(CostLeft(share));
        FanOut(Steps(share).Where(step => step.Stored is null), null, cancel);
    }

    private static List<Series> SeriesOf(IEnumerable<PlannedCell> cells) => [.. cells.SelectMany(cell => cell.Series).Distinct()];

    /// <summary>Takes cells on until each is precise enough or has all its replications, and hands on their rows.</summary>
    /// <returns>The cells that lack replications.</returns>
    private List<PlannedCell> RunRounds(List<PlannedCell> running, Action<List<SummaryRow>>? take, CancellationToken cancel)
    {
        var rule = new StoppingRule(plan.Study.Replications);
        var needed = SeriesOf(running);
        var tallies = needed.ToDictionary(
            series => series, series => new SeriesTally(series, plan.Whole.End, backlog: 4 * threads));
        foreach (var round in rule.Rounds().TakeWhile(_ => running.Count > 0))
        {
            FanOut(
                Steps([.. needed.Select(series => (series, round))]),
                (step, block, stop) => tallies[step.Series].Add(step.Stretch, block, stop),
                cancel);
            running.RemoveAll(cell =>
            {
                var figures = cell.Series.SelectMany(series => tallies[series].Rows());
                var isWhole = figures.All(row => row.Replications == round.End);
                if (round.End < plan.Whole.End && !(isWhole && figures.All(row => rule.Shortfall(row) is null)))
                {
                    return false;
                }

                take?.Invoke(Label(cell, tallies, row => row.Replications < round.End
                    ? $"unfinished: {row.Replications} of {(plan.StopsAtPrecision ? "at most " : "")}{round.End} replications"
                    : rule.Shortfall(row)));
                return isWhole;
            });
            var stillNeeded = SeriesOf(running);
            production?.Progress.Expect(-CostLeft(needed.Except(stillNeeded), from: round.End));
            needed = stillNeeded;
        }

        return running;
    }

    private List<SummaryRow> Label(PlannedCell cell, Dictionary<Series, SeriesTally> tallies, Func<SummaryRow, string?> warn)
    {
        var design = CellDesign.Of(plan.Study, cell.Cell);
        List<SummaryRow> rows = [];
        foreach (var (estimator, series) in cell.Cell.Estimators.Zip(cell.Series))
        {
            rows.AddRange(tallies[series].Rows().Select((row, i) => row with
            {
                Cell = cell.Cell.Number,
                Design = design,
                Method = estimator.Method.Label,
                Prior = estimator.Prior?.Name,
                Target = estimator.Outputs[i].Target.Text,
                Loss = estimator.Outputs[i].Loss?.Text,
                Interval = estimator.Outputs[i].Interval?.Name,
                Warning = warn(row) is not { } first ? row.Warning : row.Warning is null ? first : $"{first}; {row.Warning}",
                Key = new RowKey(series.Key, i),
            }));
        }

        return rows;
    }

    private double CostLeft(IEnumerable<Series> series, long from) =>
        CostLeft(series.Select(one => (one, plan.Whole with { First = from })));

    private double CostLeft(IEnumerable<(Series Series, Stretch Stretch)> parts) =>
        parts.Sum(part => part.Series.Cost * store.CountMissing(part.Series.Key, part.Stretch));

    private IEnumerable<Step> Steps(IReadOnlyList<(Series Series, Stretch Stretch)> parts)
    {
        var blockCost = production is null ? 0 : Step.BlockCost(CostLeft(parts), threads);
        return parts.SelectMany(part => store.Cover(part.Series.Key, part.Stretch).SelectMany(piece =>
            piece.Stored is null && production is not null
                ? Step.ToCompute(part.Series, piece.Stretch, blockCost)
                : [new Step(part.Series, piece.Stretch, piece.Stored)]));
    }

    /// <summary>Hands the steps out one at a time and in order, so that few blocks finish ahead of their turn.</summary>
    private void FanOut(IEnumerable<Step> steps, Action<Step, Block?, CancellationToken>? use, CancellationToken cancel)
    {
        using var queue = steps.GetEnumerator();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        Exception? firstError = null;

        // The pool adds threads beyond its minimum only slowly, and the timers and signals need one too.
        ThreadPool.SetMinThreads(Math.Max(threads + 1, Environment.ProcessorCount), 1);
        Parallel.For(0, threads, new ParallelOptions { MaxDegreeOfParallelism = threads }, thread =>
        {
            try
            {
                while (Next() is { } step)
                {
                    var block = step.Stored is not null ? store.Read(step.Stored) : Produce(step, thread, stop.Token);
                    use?.Invoke(step, block, stop.Token);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref firstError, error, null);
                stop.Cancel();
            }
        });
        if (firstError is not null)
        {
            ExceptionDispatchInfo.Throw(firstError);
        }

        Step? Next()
        {
            lock (queue)
            {
                stop.Token.ThrowIfCancellationRequested();
                return queue.MoveNext() ? queue.Current : null;
            }
        }
    }

    private Block? Produce(Step step, int thread, CancellationToken cancel)
    {
        if (production is null)
        {
            return null;
        }

        var (series, stretch, _) = step;
        var simulator = simulators[thread] ??= new Simulator();
        var columns = simulator.Run(series.Experiment, series.Estimator, stretch.First, (int)stretch.Count, cancel);
        var block = new Block(series.Key, stretch.First, columns);
        production.Writer.Add(block);
        production.Progress.Advance(stretch.Count, series.Cost);
        return block;
    }
}
