using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// The efficiencies of one series relative to another on the same samples. It adds them up in the order of the
/// replications, and holds a block only until the other series has caught up with it.
/// </summary>
internal sealed class PairTally
{
    private readonly Side own = new(), reference = new();
    private readonly Comparison?[] comparisons;
    private long position;

    /// <param name="loss">Which of the reference's point estimates of a target.</param>
    public PairTally(Workload workload, Series series, Series referenceSeries, int loss)
    {
        var ((experiment, estimator), (_, other)) = (workload.Open(series), workload.Open(referenceSeries));
        comparisons = [.. estimator.Outputs.Select((output, index) => output.Interval is not null ? null
            : new Comparison(
                other.PointOutput(index / estimator.OutputsPerTarget, loss),
                output.Target.Truth(experiment.Source, experiment.Theta)))];
    }

    /// <param name="block">Holds the stretch; null if those replications are missing.</param>
    public void Add(bool isOfReference, Stretch stretch, Block? block)
    {
        lock (comparisons)
        {
            (isOfReference ? reference : own).Waiting.Add(stretch.First, (stretch.End, block));
            while (own.Reaches(position) && reference.Reaches(position))
            {
                var end = Math.Min(own.Current.End, reference.Current.End);
                if (own.Current.Block is { } ours && reference.Current.Block is { } theirs)
                {
                    Compare(ours, theirs, end);
                }

                position = end;
            }
        }
    }

    /// <summary>Call while no thread is adding.</summary>
    public SummaryRow AddedTo(SummaryRow row, int output) => comparisons[output]?.Efficiency.AddedTo(row) ?? row;

    private void Compare(Block ours, Block theirs, long end)
    {
        for (var output = 0; output < comparisons.Length; output++)
        {
            if (comparisons[output] is not { } comparison)
            {
                continue;
            }

            var (column, other) = (ours.Columns[output], theirs.Columns[comparison.OutputOfReference]);
            for (var at = position; at < end; at++)
            {
                // A block in which every replication failed has no realised values either.
                var truth = comparison.Truth ?? column.Realised?[at - ours.First] ?? double.NaN;
                comparison.Efficiency.Add(
                    column.Value[at - ours.First] - truth, other.Value[at - theirs.First] - truth);
            }
        }
    }

    private sealed record Comparison(int OutputOfReference, double? Truth)
    {
        public RelativeEfficiency Efficiency { get; } = new();
    }

    private sealed class Side
    {
        public Dictionary<long, (long End, Block? Block)> Waiting { get; } = [];

        public (long End, Block? Block) Current { get; private set; }

        /// <summary>Moves on to the block that holds a replication, if that has arrived.</summary>
        public bool Reaches(long replication)
        {
            if (Current.End <= replication)
            {
                Current = Waiting.Remove(replication, out var next) ? next : (replication, null);
            }

            return Current.End > replication;
        }
    }
}
