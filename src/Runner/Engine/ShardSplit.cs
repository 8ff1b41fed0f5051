using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// Which shard does what. It depends on the study alone, never on what is stored, so shards need not talk.
/// </summary>
internal sealed class ShardSplit(Workload workload, int shards)
{
    // Several stripes each, not one slice, so that the work added by more replications falls on all shards too.
    private const int MostStripes = 8;

    // In nanoseconds. Cutting cheaper work finer would only make the blocks many.
    private const double StripeTime = 1e7;

    /// <summary>"shard 1 of 4" or "shards 0, 2 of 4". Long lists are given as ranges.</summary>
    public static string Name(IReadOnlyList<int> some, int all) => $"shard{(some.Count == 1 ? "" : "s")} "
        + $"{(some.Count <= 12 ? string.Join(", ", some) : Wording.Ranges(some))} of {all}";

    public void Run(int shard, Farm farm, CancellationToken cancel)
    {
        if (workload.StopsAtPrecision)
        {
            farm.Summarise(WholeCells().Where(cell => cell.Shard == shard).Select(cell => cell.Cell), null, cancel);
        }
        else
        {
            farm.Compute(
                Stripes().Where(one => one.Shard == shard).Select(stripe => (stripe.Series, stripe.Stretch)), cancel);
        }
    }

    /// <summary>The shards that have work left, in ascending order.</summary>
    public List<int> Unfinished(ReplicationStore store, bool verify = true)
    {
        IEnumerable<int> owners;
        if (workload.StopsAtPrecision)
        {
            var cells = new Farm(workload, store, Farm.DefaultThreads)
                .Summarise(workload.Cells, null, default).ToHashSet();
            owners = WholeCells().Where(cell => cells.Contains(cell.Cell)).Select(cell => cell.Shard);
        }
        else
        {
            owners = Stripes().Where(stripe => store.CountMissing(stripe.Series.Key, stripe.Stretch, verify) > 0)
                .Select(stripe => stripe.Shard);
        }

        return [.. owners.Distinct().Order()];
    }

    /// <summary>
    /// Deals each series round in stripes of whole vectors. Each method has a deal of its own, which goes on where the
    /// last series ended, so that every shard gets an equal part of each method, however their costs differ.
    /// </summary>
    public IEnumerable<(int Shard, Series Series, Stretch Stretch)> Stripes()
    {
        var granules = (workload.Whole.End + Simulator.Granule - 1) / Simulator.Granule;
        var nextShard = new Dictionary<string, int>();
        foreach (var series in workload.Series)
        {
            var method = workload.Estimators[series.Position].Method.Key;
            var shard = nextShard.GetValueOrDefault(method);
            var rounds = (int)Math.Clamp(
                granules * Simulator.Granule * series.Cost / shards / StripeTime, 1, MostStripes);
            var first = 0L;
            for (var turn = 0; turn < rounds * shards && first < granules; turn++)
            {
                var share = (granules / shards) + (turn % shards < granules % shards ? 1 : 0);
                var end = first + (share * ((turn / shards) + 1) / rounds) - (share * (turn / shards) / rounds);
                if (end > first)
                {
                    yield return ((shard + turn) % shards, series, new Stretch(Bound(first), Bound(first = end)));
                }
            }

            nextShard[method] = (int)((shard + granules) % shards);
        }

        long Bound(long granule) => Math.Min(granule * Simulator.Granule, workload.Whole.End);
    }

    /// <summary>
    /// Only a shard that sees all of a cell can tell when it is precise enough. Cells with the same samples stay
    /// together, and the dearest go first, each to the shard with the least so far.
    /// </summary>
    private IEnumerable<(int Shard, int Cell)> WholeCells()
    {
        var loads = new PriorityQueue<int, (double Cost, int Shard)>(
            Enumerable.Range(0, shards).Select(shard => (shard, (0.0, shard))));
        var groups = workload.Cells.GroupBy(workload.SamplesOf)
            .Select(cells => (Cells: cells, Cost: workload.SeriesOf(cells).Sum(series => series.Cost)));
        foreach (var (cells, cost) in groups.OrderByDescending(group => group.Cost))
        {
            loads.TryDequeue(out var shard, out var load);
            loads.Enqueue(shard, (load.Cost + cost, shard));
            foreach (var cell in cells)
            {
                yield return (shard, cell);
            }
        }
    }
}
