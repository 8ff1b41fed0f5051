using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Search;

/// <summary>An objective on the coordinates.</summary>
internal sealed class ObjectiveSurface(IObjective objective, ParameterSpace space) : ISurface
{
    public ParameterSpace Space => space;

    public IObjective Objective => objective;

    /// <summary>At the point last evaluated.</summary>
    public Lanes[] Theta { get; } = new Lanes[space.Dimension];

    /// <summary>dθ/du at the point last expanded.</summary>
    public Lanes[] Slopes { get; } = new Lanes[space.Dimension];

    public void Load(Data samples)
    {
        objective.Load(samples);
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

        jet.Value = objective.At(Theta, wanted, order: 2);
        for (int i = 0; i < Theta.Length; i++)
        {
            jet.Gradient[i] = objective.Derivative(i) * Slopes[i];
            for (int j = 0; j <= i; j++)
            {
                jet.Hessian[i, j] = jet.Hessian[j, i] = objective.Derivative(i, j) * Slopes[i] * Slopes[j];
            }

            jet.Hessian[i, i] += jet.Gradient[i] * space.Coordinates[i].Bend(jet.Point[i]);
        }
    }
}
