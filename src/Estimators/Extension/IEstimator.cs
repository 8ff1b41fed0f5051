namespace SimFarm.Estimators;

/// <summary>
/// An estimator of your own. SimFarm plugs its estimate of θ into every target, scores it like any other method, and
/// can give it <c>bootstrap-p</c> intervals.
/// </summary>
public interface IEstimator
{
    /// <summary>What a study file lists under <c>methods</c>, such as <c>least-squares</c>.</summary>
    string Name { get; }

    /// <summary>One line for <c>simfarm list</c>.</summary>
    string Description { get; }

    /// <summary>
    /// Is called from several threads at once, and must give the same answer whenever it gets the same sample.
    /// </summary>
    /// <param name="sample">Exact times and counted ranges, in ascending order.</param>
    /// <param name="family">The family to fit. Use it only during this call.</param>
    /// <returns>A value for each of <see cref="IFamily.Parameters"/>, or null if this sample has no estimate.</returns>
    double[]? Estimate(IReadOnlyList<Censoring.Observation> sample, IFamily family);
}
