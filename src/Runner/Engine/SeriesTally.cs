using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// Adds up a series replication by replication, in order, whatever order its blocks arrive in. That is why the values
/// do not depend on threads, shards, interruptions or the blocks' bounds.
/// </summary>
/// <param name="backlog">How many early blocks may wait here before their threads must.</param>
/// <param name="keepsRounds">Whether cells that come later will ask for the values of earlier rounds.</param>
internal sealed class SeriesTally(Workload workload, Series series, int backlog, bool keepsRounds)
{
    // Cancelling does not wake a waiting thread, so it looks for itself, more often than a user would notice.
    private const int CancelCheckMilliseconds = 50;

    private readonly Dictionary<long, (long End, Block? Block)> early = [];
    private readonly List<(long End, SummaryRow[] Rows)> rounds = [];
    private OutputTally[]? outputs;

    /// <summary>The replications before this one are added.</summary>
    public long Position { get; private set; }

    /// <param name="stretch">Each replication must be added once.</param>
    /// <param name="block">Holds the stretch; null if those replications are missing.</param>
    /// <param name="roundEnd">Where the values are next wanted.</param>
    /// <param name="cancel">Ends the wait for an earlier block that will never come.</param>
    public void Add(Stretch stretch, Block? block, long roundEnd, CancellationToken cancel)
    {
        lock (early)
        {
            while (stretch.First != Position && early.Count >= backlog)
            {
                Monitor.Wait(early, CancelCheckMilliseconds);
                cancel.ThrowIfCancellationRequested();
            }

            early.Add(stretch.First, (stretch.End, block));
            outputs ??= Start();
            for (; early.Remove(Position, out var next); Position = next.End)
            {
                for (var i = 0; next.Block is not null && i < outputs.Length; i++)
                {
                    outputs[i].Add(
                        next.Block.Columns[i], (int)(Position - next.Block.First), (int)(next.End - Position));
                }
            }

            if (Position == roundEnd)
            {
                EndRound(outputs);
            }

            Monitor.PulseAll(early);
        }
    }

    /// <summary>One per output, without labels. Call while no thread is adding.</summary>
    public SummaryRow[] RowsAt(long roundEnd) => rounds.Find(round => round.End == roundEnd).Rows;

    private OutputTally[] Start()
    {
        var (experiment, estimator) = workload.Open(series);
        var words = OutcomeWords.Of(estimator);
        return [.. estimator.Outputs.Select(output => new OutputTally(output, experiment, words))];
    }

    private void EndRound(OutputTally[] sums)
    {
        if (!keepsRounds)
        {
            rounds.Clear();
        }

        rounds.Add((Position, Array.ConvertAll(sums, output => output.ToRow())));

        // The running sums take far more room than the values.
        outputs = Position == workload.Whole.End ? null : sums;
    }
}
