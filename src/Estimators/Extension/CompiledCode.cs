using SimFarm.Estimators.Outcomes;

namespace SimFarm.Estimators;

/// <summary>An estimator in C#, which is called for one sample after the other.</summary>
internal sealed class CompiledCode(IEstimator estimator) : IUserCode
{
    public string Name => estimator.Name;

    public string Description => estimator.Description;

    /// <summary>The compiler derives a module's identifier from its code.</summary>
    public string Version => $"{estimator.GetType().Module.ModuleVersionId:N}";

    public bool TakesModels => estimator is IModelEstimator;

    public bool GivesLimits => estimator is IModelEstimator { GivesLimits: true };

    public IReadOnlyList<Reply> Estimate(IReadOnlyList<ModelSample> block, ModelView model, CancellationToken cancel) =>
    [
        .. block.Select(sample => estimator is not IModelEstimator general ? EstimateTheta(sample, model)
            : general.Estimate(sample, model) is { } estimates ? new(Status.Ok, estimates)
            : Reply.None),
    ];

    /// <summary>A plain estimator's θ stands or falls as a whole.</summary>
    private Reply EstimateTheta(ModelSample sample, ModelView model)
    {
        if (estimator.Estimate([.. sample.Rows.Select(row => row.Observation)], model.OnlyFamily) is not { } theta)
        {
            return Reply.None;
        }

        if (theta.Length != model.Parameters.Count)
        {
            throw new InvalidOperationException(
                $"The method '{Name}' returned {theta.Length} values for {string.Join(", ", model.Parameters)}.");
        }

        var estimates = new Estimates();
        foreach ((string name, double value) in model.Parameters.Zip(theta))
        {
            estimates.Values[name] = value;
        }

        return theta.Any(double.IsNaN) ? new(Status.NotConverged)
            : model.Model.Parameters.Zip(theta).All(pair => pair.First.Allows(pair.Second)) ? new(Status.Ok, estimates)
            : new(Status.OutOfRange);
    }
}
