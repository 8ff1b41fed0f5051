namespace SimFarm.Estimators.Samples;

/// <summary>The rows of a table that is the same in every lane, held once.</summary>
/// <param name="Upper">Empty unless the rows are intervals.</param>
internal sealed record SharedRows(double[] Time, double[] Upper, double[] Weight)
{
    /// <summary>In the model's order.</summary>
    public double[][] Covariates { get; init; } = [];
}
