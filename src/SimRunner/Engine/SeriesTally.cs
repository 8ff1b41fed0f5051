using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// Adds up a series replication by replication, in order, whatever order its blocks arrive in. That is why the figures do not
/// depend on threads, shards, interruptions or the blocks' bounds.
/// </summary>
/// <param name="series">What is added up.</param>
/// <param name="end">No replication from this one on will come.</param>
/// <param name="backlog">How many early blocks may wait here before their threads must.</param>
internal sealed class SeriesTally(Series series, long end, int backlog)
{
    private readonly Dictionary<long, (long End, Block? Block)> early = [];
    private OutputTally[]? outputs;
    private SummaryRow[]? rows;
    private long position;

    /// <param name="stretch">Each replication must be added once.</param>
    /// <param name="block">Holds the stretch; null if those replications are missing.</param>
    /// <param name="cancel">Ends the wait for an earlier block that will never come.</param>
    public void Add(Stretch stretch, Block? block, CancellationToken cancel)
    {
        lock (early)
        {
            while (stretch.First != position && early.Count >= backlog)
            {
                Monitor.Wait(early, 50);
                cancel.ThrowIfCancellationRequested();
            }

            early.Add(stretch.First, (stretch.End, block));
            outputs ??= [.. series.Estimator.Outputs.Select(output => new OutputTally(output, series.Experiment))];
            for (rows = null; early.Remove(position, out var next); position = next.End)
            {
                for (var i = 0; next.Block is not null && i < outputs.Length; i++)
                {
                    outputs[i].Add(next.Block.Columns[i], (int)(position - next.Block.First), (int)(next.End - position));
                }
            }

            if (position == end)
            {
                // The running sums take far more room than the figures.
                (rows, outputs) = (Rows(), null);
            }

            Monitor.PulseAll(early);
        }
    }

    /// <summary>One per output, without labels. Call while no thread is adding.</summary>
    public SummaryRow[] Rows() => rows ??= Array.ConvertAll(outputs!, output => output.ToRow());
}
