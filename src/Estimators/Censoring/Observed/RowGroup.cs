namespace SimFarm.Estimators.Censoring;

/// <summary>
/// One group of a <see cref="RowPlan"/>. Unless it shows a Type-II test, it is censored as in the conditional bootstrap
/// (Davison and Hinkley, 1997): a survivor keeps its censoring time, and a unit that failed draws a later one from the
/// product-limit estimate of the censoring times. That repeats a complete or Type-I test exactly. After a late entry,
/// those times count from the entry, unless all survivors left at one age.
/// </summary>
internal sealed class RowGroup
{
    private static readonly Comparer<double> Descending = Comparer<double>.Create((a, b) => b.CompareTo(a));

    // The times at which units left, and the estimated chance to be watched beyond each. The last time is never.
    private readonly List<double> limits = [], watched = [];

    private readonly bool countsFromEntry;

    /// <param name="laws">The rows of no known cause, then those of each cause.</param>
    public RowGroup(IReadOnlyList<IReadOnlyList<CovariateRow>> laws)
    {
        Units = [.. laws.SelectMany(rows => rows).SelectMany(row => Enumerable.Repeat(row, row.Observation.Count))];
        Windows = [.. laws.SelectMany(rows => rows).Where(row => Window.IsBounded(row.Window))
            .Select(row => row.WindowRow)];
        HasLimits = Windows.Any(row => double.IsFinite(row.Observation.Upper));
        LastTime = Units.Select(unit => unit.Observation.Lower).DefaultIfEmpty().Max();
        countsFromEntry = Units.Any(unit => !unit.Observation.IsExact && unit.Observation.Lower < LastTime);
        var pooled = new Sample(Units.Select(unit =>
            new Observation(unit.Observation.Lower - Start(unit), unit.Observation.Upper - Start(unit))));
        double unknown = laws[0].Where(row => row.Observation.IsExact).Sum(row => row.Observation.Count);
        Masked = laws.Count > 1 && unknown > 0 ? unknown / pooled.Failures : 0;
        StopsAtFailure = Windows.Count == 0 && pooled.Plan is LifeTestPlan { Test: var test } && test.Least == test.Most
            ? test.Most
            : null;

        // The sample's order puts failures before the units that left at the same time.
        double atRisk = pooled.Units, chance = 1;
        foreach (Observation seen in pooled.Observations)
        {
            if (!seen.IsExact)
            {
                limits.Add(seen.Lower);
                watched.Add(chance *= 1 - (seen.Count / atRisk));
            }

            atRisk -= seen.Count;
        }

        limits.Add(double.PositiveInfinity);
        watched.Add(0);
    }

    /// <summary>One for each unit, whatever the count of its row.</summary>
    public IReadOnlyList<CovariateRow> Units { get; }

    /// <summary>As rows of negative weight.</summary>
    public IReadOnlyList<CovariateRow> Windows { get; }

    /// <summary>Whether some units are truncated on the right.</summary>
    public bool HasLimits { get; }

    /// <summary>The share of the failures without a known cause.</summary>
    public double Masked { get; }

    /// <summary>The rank of the failure that ends a complete or Type-II test.</summary>
    public int? StopsAtFailure { get; }

    public double LastTime { get; }

    public double CensoringTime(int unit, double uniform)
    {
        Observation seen = Units[unit].Observation;
        if (StopsAtFailure is not null || !seen.IsExact)
        {
            return StopsAtFailure is null ? seen.Lower : double.PositiveInfinity;
        }

        double start = Start(Units[unit]);
        int first = limits.BinarySearch(seen.Lower - start) is var found && found < 0 ? ~found : found;
        double level = uniform * (first == 0 ? 1 : watched[first - 1]);
        int chosen = watched.BinarySearch(first, watched.Count - first, level, Descending);
        return start + limits[chosen < 0 ? ~chosen : chosen];
    }

    private double Start(CovariateRow unit) =>
        countsFromEntry && double.IsFinite(unit.Window.Lower) ? unit.Window.Lower : 0;
}
