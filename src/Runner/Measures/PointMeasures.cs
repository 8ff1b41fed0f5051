namespace SimFarm.SimRunner.Measures;

/// <summary>Measures of a point estimator, with the standard errors of Morris, White and Crowther (2019).</summary>
/// <param name="isInRandomOrder">See <see cref="Median"/>.</param>
internal sealed class PointMeasures(bool isInRandomOrder = false) : IMeasures
{
    private readonly LargestTerms largest = new();
    private readonly Median medianError = new(isInRandomOrder);
    private readonly Median medianDistance = new(isInRandomOrder);
    private Moments estimates;
    private Moments errors;
    private Moments squaredErrors;
    private Moments distances;

    // A true value of 0 makes these NaN for good, which leaves them out.
    private Moments relativeDistances;
    private Moments relativeErrors;

    public static string[] Names { get; } =
    [
        "mean", "bias", "mse", "rmse", "empirical_se", "median_bias", "median_abs_error", "mae", "mre", "relative_bias",
    ];

    public long Count { get; private set; }

    public IReadOnlyDictionary<string, MeasureValue> ByName
    {
        get
        {
            if (Count == 0)
            {
                return MeasureValues.Empty;
            }

            var spread = estimates.StandardDeviation(Count);
            var mseError = squaredErrors.StandardError(Count);
            var rmse = Math.Sqrt(squaredErrors.Mean);
            return new MeasureValues(
                Names,
                (estimates.Mean, estimates.StandardError(Count)),
                (errors.Mean, errors.StandardError(Count)),
                (squaredErrors.Mean, mseError),
                (rmse, mseError == 0 ? 0 : mseError / (2 * rmse)),
                (spread, spread / Math.Sqrt(2.0 * (Count - 1))),
                medianError.Measure(),
                medianDistance.Measure(),
                (distances.Mean, distances.StandardError(Count)),
                (relativeDistances.Mean, relativeDistances.StandardError(Count)),
                (relativeErrors.Mean, relativeErrors.StandardError(Count)));
        }
    }

    public IEnumerable<string> Warnings
    {
        get
        {
            if (Count == 1)
            {
                yield return "only one usable replication, so there are no standard errors";
            }
            else if (Count > 1 && !double.IsFinite(squaredErrors.StandardError(Count)))
            {
                yield return "some errors are so large that measures overflow and are left empty: see the medians";
            }
            else if (largest.Dominance(Count, squaredErrors.Mean * Count, "errors") is { } share)
            {
                yield return $"a few replications dominate the MSE ({share}), "
                    + "so it and its standard error cannot be trusted: see the median absolute error";
            }
        }
    }

    public void Add(double estimate, double truth)
    {
        var weight = 1.0 / ++Count;
        var error = estimate - truth;
        estimates.Add(estimate, weight);
        errors.Add(error, weight);
        squaredErrors.Add(error * error, weight);
        distances.Add(Math.Abs(error), weight);
        var relative = error / truth;
        relativeDistances.Add(Math.Abs(relative), weight);
        relativeErrors.Add(relative, weight);
        largest.Add(error * error);
        medianError.Add(error);
        medianDistance.Add(Math.Abs(error));
    }
}
