using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>The log-likelihood on the coordinates.</summary>
internal sealed class LikelihoodSurface(Likelihood likelihood, ParameterSpace space) : ISurface
{
    public ParameterSpace Space => space;

    public Likelihood Likelihood => likelihood;

    /// <summary>At the point last evaluated.</summary>
    public Lanes[] Theta { get; } = new Lanes[space.Dimension];

    /// <summary>dθ/du at the point last expanded.</summary>
    public Lanes[] Slopes { get; } = new Lanes[space.Dimension];

    public void Load(SampleLanes samples)
    {
        likelihood.Load(samples);
        space.Load(likelihood);
    }

    public Lanes At(ReadOnlySpan<Lanes> point, in Mask wanted)
    {
        space.ToTheta(point, Theta);
        return likelihood.At(Theta, wanted);
    }

    public void Expand(Jet jet, in Mask wanted)
    {
        for (int i = 0; i < Theta.Length; i++)
        {
            Theta[i] = space.Coordinates[i].Value(jet.Point[i], out Slopes[i]);
        }

        jet.Value = likelihood.At(Theta, wanted, order: 2);
        for (int i = 0; i < Theta.Length; i++)
        {
            jet.Gradient[i] = likelihood.Derivative(i) * Slopes[i];
            for (int j = 0; j <= i; j++)
            {
                jet.Hessian[i, j] = jet.Hessian[j, i] = likelihood.Derivative(i, j) * Slopes[i] * Slopes[j];
            }

            jet.Hessian[i, i] += jet.Gradient[i] * space.Coordinates[i].Bend(jet.Point[i]);
        }
    }
}
