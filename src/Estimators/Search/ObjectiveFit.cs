using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Search;

/// <summary>The maximum of an objective, with the inverse of its curvature there.</summary>
internal sealed class ObjectiveFit(IObjective objective) : IThetaFit
{
    // Ranges alone have a likelihood of at most 1, and reach it only where the law collapses between the inspections.
    private const double PerfectFit = -1e-6;

    private readonly Maximizer maximizer = new(objective.Model.Parameters.Count);
    private readonly Curvature curvature = new(objective.Model.Parameters.Count);
    private readonly Lanes[] vector = new Lanes[objective.Model.Parameters.Count];

    public ObjectiveSurface Surface { get; } = new(objective, new ParameterSpace(objective.Model));

    public Lanes[] Theta { get; } = new Lanes[objective.Model.Parameters.Count];

    /// <summary>Of θ. It has a meaning only where the verdict is ok.</summary>
    public LaneMatrix Covariance { get; } = new(objective.Model.Parameters.Count);

    public Lanes Height => maximizer.Top.Value;

    public Verdict Verdict { get; private set; }

    public void Run(Data samples, bool thorough = false) => Run(samples, Mask.Every, thorough);

    public void Run(Data samples, in Mask wanted, bool thorough, ReadOnlySpan<Lanes> nearTheta = default)
    {
        Surface.Load(samples);
        ParameterSpace space = Surface.Space;
        for (int i = 0; i < nearTheta.Length; i++)
        {
            Lanes point = space.Coordinates[i].Inverse(nearTheta[i]);
            vector[i] = Lanes.Select(Lanes.IsFinite(point), point, 0);
        }

        maximizer.Run(Surface, wanted & space.Extent.HasFailure, thorough, vector.AsSpan(0, nearTheta.Length));
        Mask hasNone = !space.Extent.HasFailure | (!space.Extent.HasExactTime & Height > PerfectFit);

        // At a failure on the very start of the support, the density is 0 or has a pole.
        Mask isLost = wanted & maximizer.Verdict.Is(Status.NotConverged);
        hasNone |= isLost.Any && objective.Model.Laws[0].Lower is Constant start ? isLost & space.Extent.Earliest(0) <= start.Value : Mask.None;
        Verdict = ((Verdict)(objective.AppliesTo(samples) ? Status.Ok : Status.NotApplicable))
            .Unless(!space.Extent.HasFailure, Status.NoMaximum, Cause.NoFailures)
            .Unless(hasNone, Status.NoMaximum).And(maximizer.Verdict);

        curvature.Factor(maximizer.Top.Hessian);
        curvature.Invert(Covariance);
        for (int i = 0; i < Theta.Length; i++)
        {
            Theta[i] = space.Coordinates[i].Value(maximizer.Top.Point[i], out vector[i]);
            for (int j = 0; j <= i; j++)
            {
                Covariance[j, i] = Covariance[i, j] *= vector[i] * vector[j];
            }
        }
    }

    /// <summary>The standard error is by the delta method.</summary>
    public Lanes Estimate(EstimandKernel target, out Lanes standardError)
    {
        Lanes value = target.At(Theta);
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] = target.Derivative(i);
        }

        standardError = Lanes.Sqrt(Covariance.Quadratic(vector));
        return value;
    }
}
