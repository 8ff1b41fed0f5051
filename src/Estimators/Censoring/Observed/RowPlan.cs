using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// How to repeat an experiment in which each unit has a law, a window or a censoring time of its own, which it keeps.
/// </summary>
/// <param name="Groups">In the order of the model's tested groups.</param>
internal sealed record RowPlan(IReadOnlyList<RowGroup> Groups)
{
    public int Units => Groups.Sum(group => group.Units.Count);

    public SampleShape Shape => SampleShape.Exact | SampleShape.Right
        | (Groups.Any(group => group.Masked > 0) ? SampleShape.Masked : SampleShape.None)
        | (Groups.Any(group => group.Windows.Count > 0) ? SampleShape.Truncated : SampleShape.None)
        | (Groups.Any(group => group.HasLimits) ? SampleShape.Left | SampleShape.Interval : SampleShape.None);

    /// <summary>
    /// Null where a failure has only a range, since the data do not say when units were inspected. Also null for causes
    /// under right truncation, where the latent lifetimes are not independent.
    /// </summary>
    /// <param name="byLaw">For each group the rows of no known cause, then those of each cause.</param>
    public static RowPlan? Of(IReadOnlyList<IReadOnlyList<CovariateRow>> byLaw, int groups)
    {
        IEnumerable<Observation> all = byLaw.SelectMany(rows => rows).Select(row => row.Observation);
        return all.All(seen => seen.Kind is SampleShape.Exact or SampleShape.Right)
            && (byLaw.Count == groups || byLaw.All(rows => rows.All(row => double.IsInfinity(row.Window.Upper))))
            && all.Sum(seen => (long)seen.Count) <= Plan.MaxUnits
            ? new([.. byLaw.Chunk(byLaw.Count / groups).Select(laws => new RowGroup(laws))])
            : null;
    }
}
