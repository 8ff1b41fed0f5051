using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Search;

/// <summary>An objective on the coordinates.</summary>
internal sealed class ObjectiveSurface(IObjective objective, ParameterSpace space) : IDataSurface
{
    public ParameterSpace Space => space;

    public IObjective Objective => objective;

    public bool IsSumOverRows => objective.IsSumOverRows;

    public Mask CanHaveMaximum => !space.IsEmpty & space.Extent.HasFailure;

    /// <summary>At the point last evaluated.</summary>
    public Lanes[] Theta { get; } = new Lanes[space.Dimension];

    /// <summary>dθ/du at the point last expanded.</summary>
    public Lanes[] Slopes { get; } = new Lanes[space.Dimension];

    public void Load(Data data)
    {
        objective.Load(data);
        space.Load(objective.Extent);
    }

    public Lanes At(ReadOnlySpan<Lanes> point, in Mask wanted)
    {
        space.ToTheta(point, Theta);
        return objective.At(Theta, wanted);
    }

    public void Expand(Jet jet, in Mask wanted)
    {
        for (int i = 0; i < Theta.Length; i++)
        {
            Theta[i] = space.Coordinates[i].Value(jet.Point[i], out Slopes[i]);
        }

        jet.Value = objective.Expand(Theta, wanted);
        for (int i = 0; i < Theta.Length; i++)
        {
            jet.Gradient[i] = objective.Derivative(i);
            for (int j = 0; j <= i; j++)
            {
                jet.Hessian[i, j] = jet.Hessian[j, i] = objective.Derivative(i, j);
            }
        }

        // The objective's derivatives are already in a plain coordinate.
        for (int i = 0; i < Theta.Length; i++)
        {
            if (!space.IsPlain(i))
            {
                ChangeCoordinate(jet, i);
            }
        }
    }

    private void ChangeCoordinate(Jet jet, int i)
    {
        bool isLogarithm = objective.Model.Parameters[i].IsOnLogScale;
        Lanes rate = isLogarithm ? Slopes[i] / Theta[i] : Slopes[i];
        jet.Gradient[i] *= rate;
        for (int j = 0; j < Theta.Length; j++)
        {
            jet.Hessian[i, j] *= rate;
            jet.Hessian[j, i] *= rate;
        }

        Coordinate coordinate = space.Coordinates[i];
        jet.Hessian[i, i] += jet.Gradient[i] * (coordinate.Bend(jet.Point[i]) - (isLogarithm ? rate : 0));
    }
}
