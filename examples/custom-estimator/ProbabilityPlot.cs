using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;

namespace CustomEstimator;

/// <summary>
/// For a Weibull law, ln(−ln S) = shape · (ln x − ln scale). This fits that line to the failures at their median ranks.
/// </summary>
internal sealed class ProbabilityPlot : IEstimator
{
    public string Name => "probability-plot";

    public string Description => "Least squares on the Weibull probability plot.";

    public double[]? Estimate(IReadOnlyList<Observation> sample, IFamily family)
    {
        var points = Plot(sample);
        if (family is not { Name: "weibull", Parameters.Count: 2 } || points.DistinctBy(point => point.X).Count() < 2)
        {
            return null;
        }

        var (meanX, meanY) = (points.Average(point => point.X), points.Average(point => point.Y));
        var shape = points.Sum(point => (point.X - meanX) * (point.Y - meanY))
            / points.Sum(point => Math.Pow(point.X - meanX, 2));
        return [shape, Math.Exp(meanX - (meanY / shape))];
    }

    /// <summary>Empty if a failure's rank is unknown, because units were withdrawn before it.</summary>
    private static List<(double X, double Y)> Plot(IReadOnlyList<Observation> sample)
    {
        var units = sample.Sum(observation => observation.Count);
        List<(double, double)> points = [];
        var (rank, latest) = (0, double.NegativeInfinity);
        foreach (var observation in sample)
        {
            if (observation.Lower < latest)
            {
                return [];
            }

            for (var unit = 1; observation.IsExact && unit <= observation.Count; unit++)
            {
                var failed = (rank + unit - 0.3) / (units + 0.4);
                points.Add((Math.Log(observation.Lower), Math.Log(-Math.Log(1 - failed))));
            }

            (rank, latest) = (rank + observation.Count, observation.Upper);
        }

        return points;
    }
}
