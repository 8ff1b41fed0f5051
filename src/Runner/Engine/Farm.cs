using System.Runtime.ExceptionServices;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>Where new blocks go, who is told, and what they may be copied from.</summary>
internal sealed record ComputeContext(PartWriter Writer, Progress Progress, EarlierOutputs? Earlier = null);

/// <summary>
/// Takes a study through its blocks on several threads: stored ones are read, and missing ones computed or, without a
/// <paramref name="computing"/>, passed over. Running, resuming, extending and merging are all this one walk.
/// </summary>
internal sealed class Farm(Workload workload, ReplicationStore store, int threads, ComputeContext? computing = null)
{
    public const int MostThreads = Hosting.GivenCpus.Most;

    // Bounds the running sums held at once, at 4 kB a row and the windows of its medians.
    // The threads wait for each other only between batches.
    private const int BatchRows = 4096;

    private readonly PartialFit?[] fits = new PartialFit?[threads];

    /// <summary>The CPUs that Slurm gave this task, or else those that the process may use.</summary>
    public static int DefaultThreads => Hosting.GivenCpus.Count();

    /// <param name="take">Is given the rows of each cell, though not in the cells' order.</param>
    /// <returns>The cells that lack replications.</returns>
    public List<int> Summarise(IEnumerable<int> cells, Action<List<SummaryRow>>? take, CancellationToken cancel)
    {
        // With the cells that share a series close together, few tallies outlast their batch.
        int[] ordered = [.. cells.OrderBy(workload.SamplesOf)];
        var tallies = new Tallies(workload, ordered, backlog: 4 * threads);
        computing?.Progress.Expect(CostLeft(tallies.Awaited.Select(series => (series, workload.Whole))));
        List<int> unfinished = [];
        var size = Math.Max(4 * threads, BatchRows / workload.RowsPerCell);
        foreach (var batch in Pairing.Batches(workload, ordered, size))
        {
            tallies.Begin(batch);
            unfinished.AddRange(RunRounds([.. batch], tallies, take, cancel));
        }

        return unfinished;
    }

    /// <summary>Computes what is missing of a shard's share, and summarises nothing.</summary>
    public void Compute(IEnumerable<(Series Series, Stretch Stretch)> share, CancellationToken cancel)
    {
        var cost = CostLeft(share);
        computing?.Progress.Expect(cost);
        FanOut(Items(share, cost).Where(item => item.Stored is null), null, cancel);
    }

    /// <summary>
    /// Takes cells on until each is precise enough or has all its replications, and hands on their rows.
    /// </summary>
    /// <returns>The cells that lack replications.</returns>
    private List<int> RunRounds(
        List<int> running, Tallies tallies, Action<List<SummaryRow>>? take, CancellationToken cancel)
    {
        var rule = new StoppingRule(workload.Study.Replications);
        var needed = workload.SeriesOf(running);
        var pairing = new Pairing(workload);
        List<int> unfinished = [];
        foreach (var round in rule.Rounds().TakeWhile(_ => running.Count > 0))
        {
            var parts = pairing.BeginRound(running, needed.FindAll(one => tallies[one].Position < round.End), round);
            FanOut(
                Items(parts, computing is null ? 0 : CostLeft(parts)),
                (item, block, stop) =>
                {
                    tallies[item.Series].Add(item.Stretch, block, round.End, stop);
                    pairing.Add(item, block);
                },
                cancel);

            var judge = new CellJudge(workload, tallies, pairing, rule, round.End);
            var ended = running.ToLookup(judge.HasEnded);
            unfinished.AddRange(ended[true].Where(cell => !judge.IsWhole(cell)));
            foreach (var rows in take is null ? [] : ended[true].SelectOn(threads, judge.Rows))
            {
                take!(rows);
            }

            running = [.. ended[false]];
            var stillNeeded = workload.SeriesOf(running);
            var spared = tallies.Release(needed.Except(stillNeeded));
            computing?.Progress.Expect(-CostLeft(spared));
            needed = stillNeeded;
        }

        return unfinished;
    }

    private double CostLeft(IEnumerable<(Series Series, Stretch Stretch)> parts) =>
        parts.Sum(part => part.Series.Cost * store.CountMissing(part.Series.Key, part.Stretch));

    private IEnumerable<WorkItem> Items(IEnumerable<(Series Series, Stretch Stretch)> parts, double costLeft) =>
        parts.SelectMany(part => store.Cover(part.Series.Key, part.Stretch).SelectMany(piece =>
            piece.Stored is null && computing is not null
                ? CutForCopying(part.Series, piece.Stretch)
                    .SelectMany(
                        stretch => WorkItem.ToCompute(part.Series, stretch, WorkItem.BlockCost(costLeft, threads)))
                : [new WorkItem(part.Series, piece.Stretch, piece.Stored)]));

    private IEnumerable<Stretch> CutForCopying(Series series, Stretch missing)
    {
        if (computing?.Earlier is not { } earlier)
        {
            return [missing];
        }

        var (experiment, estimator) = workload.Open(series);
        return earlier.Cut(experiment, estimator, missing);
    }

    /// <summary>
    /// Hands the items out one at a time and in order, so that few blocks finish ahead of their turn.
    /// </summary>
    private void FanOut(
        IEnumerable<WorkItem> items, Action<WorkItem, Block?, CancellationToken>? use, CancellationToken cancel)
    {
        using var queue = items.GetEnumerator();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        Exception? firstError = null;

        // The pool adds threads beyond its minimum only slowly, and the timers and signals need one too.
        ThreadPool.SetMinThreads(Math.Max(threads + 1, Environment.ProcessorCount), 1);
        Parallel.For(0, threads, new ParallelOptions { MaxDegreeOfParallelism = threads }, thread =>
        {
            try
            {
                while (Next() is { } item)
                {
                    var block = item.Stored is not null ? store.Read(item.Stored) : Produce(item, thread, stop.Token);
                    use?.Invoke(item, block, stop.Token);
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

        WorkItem? Next()
        {
            lock (queue)
            {
                stop.Token.ThrowIfCancellationRequested();
                return queue.MoveNext() ? queue.Current : null;
            }
        }
    }

    private Block? Produce(WorkItem item, int thread, CancellationToken cancel)
    {
        if (computing is null)
        {
            return null;
        }

        var (series, stretch, _) = item;
        var fit = fits[thread] ??= new PartialFit(new Simulator());
        var (experiment, estimator) = workload.Open(series);
        var copied = computing.Earlier?.Read(experiment, estimator, stretch) ?? new OutputColumn?[series.Outputs];
        var block = new Block(series.Key, stretch.First, fit.Complete(experiment, estimator, stretch, copied, cancel));
        computing.Writer.Add(block);
        computing.Progress.Advance(series, stretch.Count, copied.Count(column => column is not null));
        return block;
    }
}
