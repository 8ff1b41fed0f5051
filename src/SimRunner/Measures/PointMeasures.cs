namespace SimFarm.SimRunner.Measures;

/// <summary>Measures of a point estimator, with the standard errors of Morris, White and Crowther (2019).</summary>
internal sealed class PointMeasures : IMeasures
{
    private readonly LargestErrors _largest = new();
    private Moments _estimate;
    private Moments _error;
    private Moments _squaredError;

    public static string[] Names { get; } = ["mean", "bias", "mse", "rmse", "empirical_se"];

    public long Count { get; private set; }

    public IReadOnlyDictionary<string, Figure> Figures
    {
        get
        {
            if (Count == 0)
            {
                return FigureSet.Empty;
            }

            var spread = _estimate.StandardDeviation(Count);
            var mseError = _squaredError.StandardError(Count);
            var rmse = Math.Sqrt(_squaredError.Mean);
            return new FigureSet(
                Names,
                (_estimate.Mean, _estimate.StandardError(Count)),
                (_error.Mean, _error.StandardError(Count)),
                (_squaredError.Mean, mseError),
                (rmse, mseError == 0 ? 0 : mseError / (2 * rmse)),
                (spread, spread / Math.Sqrt(2.0 * (Count - 1))));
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
            else if (Count > 1 && !double.IsFinite(_squaredError.StandardError(Count)))
            {
                yield return "some errors are so large that figures overflow and are left empty";
            }
            else if (_largest.Dominance(Count, _squaredError.Mean * Count) is { } dominance)
            {
                yield return dominance;
            }
        }
    }

    public void Add(double estimate, double truth)
    {
        var weight = 1.0 / ++Count;
        var error = estimate - truth;
        _estimate.Add(estimate, weight);
        _error.Add(error, weight);
        _squaredError.Add(error * error, weight);
        _largest.Add(error * error);
    }
}
