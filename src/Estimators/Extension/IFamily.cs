namespace SimFarm.Estimators;

/// <summary>
/// The lifetime family of a study, as an <see cref="IEstimator"/> sees it.
/// Each θ is in the order of <see cref="Parameters"/>.
/// </summary>
public interface IFamily
{
    /// <summary>As in the study file, such as <c>weibull</c>.</summary>
    string Name { get; }

    /// <summary>The names of the parameters that are not fixed.</summary>
    IReadOnlyList<string> Parameters { get; }

    /// <summary>The probability of failing by <paramref name="time"/>.</summary>
    double Cdf(double time, IReadOnlyList<double> theta);

    /// <summary>−ln S(<paramref name="time"/>), which stays accurate far into the right tail.</summary>
    double CumulativeHazard(double time, IReadOnlyList<double> theta);

    /// <summary>ln f(<paramref name="time"/>); −∞ outside the support.</summary>
    double LogDensity(double time, IReadOnlyList<double> theta);

    /// <summary>The time by which the share <paramref name="probability"/> has failed.</summary>
    double Quantile(double probability, IReadOnlyList<double> theta);
}
