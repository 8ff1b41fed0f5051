namespace SimFarm.Estimators;

/// <summary>
/// An estimator of your own for any model: one sample, groups, causes, steps or a regression. It sees the cell's
/// settings, and may give values for targets and limits of its own.
/// </summary>
public interface IModelEstimator : IEstimator
{
    /// <summary>Whether it fills <see cref="Estimates.Limits"/>. The results call them <c>own-limits</c>.</summary>
    bool GivesLimits => false;

    /// <summary>
    /// Is called from several threads at once, and must give the same answer whenever it gets the same sample.
    /// </summary>
    /// <param name="sample">The rows of all groups, and the cell's settings.</param>
    /// <param name="model">The model to fit. Use it only during this call.</param>
    /// <returns>Null if this sample has no estimate.</returns>
    Estimates? Estimate(ModelSample sample, IModel model);

    /// <summary>SimFarm never calls this one.</summary>
    double[]? IEstimator.Estimate(IReadOnlyList<Censoring.Observation> sample, IFamily family) => null;
}
