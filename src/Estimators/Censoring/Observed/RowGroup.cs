namespace SimFarm.Estimators.Censoring;

/// <summary>
/// One group of a <see cref="RowPlan"/>. Unless it shows a Type-II test, it is censored as in the conditional bootstrap
/// (Davison and Hinkley, 1997): a survivor keeps its censoring time, and a unit that failed draws a later one from the
/// product-limit estimate of the censoring times. That repeats a complete or Type-I test exactly.
/// </summary>
internal sealed class RowGroup
{
    private static readonly Comparer<double> Descending = Comparer<double>.Create((a, b) => b.CompareTo(a));

    // The times at which units left, and the estimated chance to be watched beyond each. The last time is never.
    private readonly List<double> limits = [], watched = [];

    /// <param name="laws">The rows of no known cause, then those of each cause.</param>
    public RowGroup(IReadOnlyList<IReadOnlyList<CovariateRow>> laws)
    {
        Units = [.. laws.SelectMany(rows => rows).SelectMany(row => Enumerable.Repeat(row, row.Observation.Count))];
        var pooled = new Sample(Units.Select(unit => unit.Observation with { Count = 1 }));
        LastTime = pooled.Observations.Select(seen => seen.Lower).LastOrDefault();
        double unknown = laws[0].Where(row => row.Observation.IsExact).Sum(row => row.Observation.Count);
        Masked = laws.Count > 1 && unknown > 0 ? unknown / pooled.Failures : 0;
        StopsAtFailure = pooled.Plan is LifeTestPlan { Test: var test } && test.Least == test.Most ? test.Most : null;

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

        int first = limits.BinarySearch(seen.Lower) is var found && found < 0 ? ~found : found;
        double level = uniform * (first == 0 ? 1 : watched[first - 1]);
        int chosen = watched.BinarySearch(first, watched.Count - first, level, Descending);
        return limits[chosen < 0 ? ~chosen : chosen];
    }
}
