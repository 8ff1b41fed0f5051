using SimFarm.Estimators;

namespace CustomEstimator;

/// <summary>
/// For exponential groups whose means are named after them, as mean_stress: the total time on test over the failures.
/// The limits take the estimate's cube root as normal, which is good even with few failures.
/// </summary>
internal sealed class TotalTime : IModelEstimator
{
    private const double Level = 0.95, NormalQuantile = 1.959964;

    public string Name => "total-time";

    public string Description => "Each group's total time on test over its failures.";

    public bool GivesLimits => true;

    public Estimates? Estimate(ModelSample sample, IModel model)
    {
        if (!sample.Rows.All(row => row.Observation is { IsExact: true } or { Upper: double.PositiveInfinity }))
        {
            return null;
        }

        var estimates = new Estimates();
        foreach (var group in sample.Rows.GroupBy(row => row.Group, row => row.Observation))
        {
            // A group without failures gets no value. The targets that do not need it still count.
            if (group.Where(seen => seen.IsExact).Sum(seen => seen.Count) is > 0 and var failures)
            {
                var (name, mean) = ($"mean_{group.Key}", group.Sum(seen => seen.Count * seen.Lower) / failures);
                var spread = NormalQuantile / (3 * Math.Sqrt(failures));
                estimates.Values[name] = mean;
                if (sample.Level == Level)
                {
                    estimates.Limits[name] = (mean / Math.Pow(1 + spread, 3), mean / Math.Pow(1 - spread, 3));
                }
            }
        }

        return estimates;
    }
}
