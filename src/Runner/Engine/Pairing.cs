using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// Pairs each series of a batch of cells with its cell's reference, and orders the work so that the two go side by
/// side. In a study without a reference it changes nothing.
/// </summary>
internal sealed class Pairing(Workload workload)
{
    // How far a reference runs ahead, which bounds the blocks held. Shorter steps would make more and smaller blocks.
    private const int Step = 8192;

    private Dictionary<(Series Own, Series Reference), PairTally> tallies = [];
    private ILookup<int, (PairTally Tally, bool IsReference)>? listeners;

    /// <summary>Blocks are not kept from batch to batch, so cells that may share a reference stay together.</summary>
    /// <param name="cells">In the order of their samples.</param>
    public static IEnumerable<int[]> Batches(Workload workload, int[] cells, int size)
    {
        for (int first = 0, end; first < cells.Length; first = end)
        {
            end = Math.Min(first + size, cells.Length);
            while (workload.Study.Reference is not null && end < cells.Length
                && workload.SamplesOf(cells[end]) == workload.SamplesOf(cells[end - 1]))
            {
                end++;
            }

            yield return cells[first..end];
        }
    }

    /// <summary>Forgets the pairs of the cells that have ended.</summary>
    /// <returns>The round's work, in the order in which to hand it out.</returns>
    public IEnumerable<(Series, Stretch)> BeginRound(List<int> running, List<Series> needed, Stretch round)
    {
        if (workload.Study.Reference is not { Loss: var loss })
        {
            return needed.Select(series => (series, round));
        }

        tallies = running.SelectMany(cell => workload.SeriesOf(cell).Select(series => PairOf(cell, series))).Distinct()
            .ToDictionary(
                pair => pair, pair => tallies.GetValueOrDefault(pair) ?? new(workload, pair.Own, pair.Reference, loss));
        listeners = tallies
            .SelectMany(pair => new[] { (pair.Key.Own, (pair.Value, false)), (pair.Key.Reference, (pair.Value, true)) })
            .ToLookup(listener => listener.Item1.Index, listener => listener.Item2);
        var references = tallies.Keys.Select(pair => pair.Reference).ToHashSet();
        return from together in needed.GroupBy(series => workload.SamplesOf(series.Cell))
               from step in Steps(round)
               from series in together.OrderByDescending(references.Contains)
               select (series, step);
    }

    public void Add(WorkItem item, Block? block)
    {
        foreach (var (tally, isReference) in listeners?[item.Series.Index] ?? [])
        {
            tally.Add(isReference, item.Stretch, block);
        }
    }

    /// <summary>A series' rows in one cell, with their efficiencies.</summary>
    public IEnumerable<SummaryRow> AddedTo(SummaryRow[] rows, int cell, Series series) =>
        workload.Study.Reference is null ? rows : rows.Select(tallies[PairOf(cell, series)].AddedTo);

    private static IEnumerable<Stretch> Steps(Stretch round)
    {
        for (var first = round.First; first < round.End; first += Step)
        {
            yield return new Stretch(first, Math.Min(first + Step, round.End));
        }
    }

    private (Series Own, Series Reference) PairOf(int cell, Series series) =>
        (series, workload.SeriesOf(cell).ElementAt(workload.Study.Reference!.Value.Position));
}
