using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// The tally of each series, from the first batch of cells that needs it until the last is done with it.
/// </summary>
internal sealed class Tallies
{
    private readonly Workload workload;
    private readonly int backlog;
    private readonly int[] usesAhead;
    private readonly Dictionary<int, SeriesTally> open = [];

    /// <param name="cells">Those of all the batches.</param>
    /// <param name="backlog">See <see cref="SeriesTally"/>.</param>
    public Tallies(Workload workload, IEnumerable<int> cells, int backlog)
    {
        (this.workload, this.backlog) = (workload, backlog);
        usesAhead = new int[workload.Series.Count];
        CountUses(cells, +1);
    }

    /// <summary>The series of the batches that have not begun.</summary>
    public IEnumerable<Series> Awaited => workload.Series.Where(IsAwaited);

    public SeriesTally this[Series series] => open[series.Index];

    public void Begin(IReadOnlyList<int> batch)
    {
        CountUses(batch, -1);
        foreach (var series in workload.SeriesOf(batch).Where(series => !open.ContainsKey(series.Index)))
        {
            open[series.Index] = new SeriesTally(workload, series, backlog, keepsRounds: IsAwaited(series));
        }
    }

    /// <summary>Forgets those of the series that no later batch needs.</summary>
    /// <returns>The replications that they turned out not to need.</returns>
    public List<(Series, Stretch)> Release(IEnumerable<Series> done)
    {
        List<(Series, Stretch)> spared = [];
        foreach (var series in done.Where(series => !IsAwaited(series)))
        {
            spared.Add((series, workload.Whole with { First = this[series].Position }));
            open.Remove(series.Index);
        }

        return spared;
    }

    private bool IsAwaited(Series series) => usesAhead[series.Index] > 0;

    private void CountUses(IEnumerable<int> cells, int change)
    {
        foreach (var series in cells.SelectMany(workload.SeriesOf))
        {
            usesAhead[series.Index] += change;
        }
    }
}
