namespace SimFarm.Estimators;

/// <summary>
/// What an <see cref="IModelEstimator"/> found in one sample. Spaces in a name do not matter, and a name that is
/// neither a parameter nor a target is ignored.
/// </summary>
public sealed class Estimates
{
    /// <summary>By parameter or target. A target without a value is computed from its parameters.</summary>
    public IDictionary<string, double> Values { get; } = new Dictionary<string, double>();

    /// <summary>By target. An infinite limit is an open end.</summary>
    public IDictionary<string, (double Lower, double Upper)> Limits { get; } =
        new Dictionary<string, (double Lower, double Upper)>();
}
