using SimFarm.Estimators.Models;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Methods;

/// <summary>A method that estimates θ and plugs it into every target.</summary>
internal abstract class PlugInMethod : Method
{
    public override IReadOnlyList<MethodOption> Options => [Bootstrap.Resamples];

    public override IEnumerable<MethodOption> PointOptions =>
        Options.Where(option => CorrectsBias || option != Bootstrap.Resamples);

    /// <summary>Whether the bootstrap's estimate of the bias is taken off each estimate.</summary>
    public virtual bool CorrectsBias => false;

    /// <summary>
    /// Whether one real sample is always resampled, for its standard errors. Nobody asked for that work, so the
    /// resamples get the search of a study, not the thorough one.
    /// </summary>
    public virtual bool ResamplesForErrors => false;

    public abstract IThetaFit CreateFit(Model model, SampleShape shape, SearchOptions search);

    /// <summary>A prediction has neither a bootstrap interval nor a correction.</summary>
    public bool Resamples(Estimator estimator) => estimator.Questions.Targets.Any(target => !target.IsPrediction)
        && (CorrectsBias || estimator.Intervals.Any(kind => kind.IsBootstrap));

    public sealed override ISolver CreateSolver(Estimator estimator, SampleShape shape, Workspace workspace) =>
        new PlugInSolver(this, estimator, shape, workspace);

    public override double Evaluations(Estimator estimator) => Maximizer.Evaluations(estimator.Model) * (1
        + (Resamples(estimator) ? estimator.Method[Bootstrap.Resamples] : 0)
        + (estimator.Intervals.Contains(IntervalKind.Profile) ? 2 * estimator.Questions.Targets.Count : 0));
}
