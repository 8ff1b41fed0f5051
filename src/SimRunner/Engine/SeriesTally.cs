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
    private readonly Dictionary<long, (long End, Block? Block)> _early = [];
    private OutputTally[]? _outputs;
    private SummaryRow[]? _rows;
    private long _position;

    /// <param name="stretch">Each replication must be added once.</param>
    /// <param name="block">Holds the stretch; null if those replications are missing.</param>
    /// <param name="cancel">Ends the wait for an earlier block that will never come.</param>
    public void Add(Stretch stretch, Block? block, CancellationToken cancel)
    {
        lock (_early)
        {
            while (stretch.First != _position && _early.Count >= backlog)
            {
                Monitor.Wait(_early, 50);
                cancel.ThrowIfCancellationRequested();
            }

            _early.Add(stretch.First, (stretch.End, block));
            _outputs ??= [.. series.Estimator.Outputs.Select(output => new OutputTally(output, series.Experiment))];
            for (_rows = null; _early.Remove(_position, out var next); _position = next.End)
            {
                for (var i = 0; next.Block is not null && i < _outputs.Length; i++)
                {
                    _outputs[i].Add(next.Block.Columns[i], (int)(_position - next.Block.First), (int)(next.End - _position));
                }
            }

            if (_position == end)
            {
                // The running sums take far more room than the figures.
                (_rows, _outputs) = (Rows(), null);
            }

            Monitor.PulseAll(_early);
        }
    }

    /// <summary>One per output, without labels. Call while no thread is adding.</summary>
    public SummaryRow[] Rows() => _rows ??= Array.ConvertAll(_outputs!, output => output.ToRow());
}
