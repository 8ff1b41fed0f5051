using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>A function's value and first two derivatives at a point.</summary>
internal sealed class Jet(int dimension)
{
    public Lanes[] Point { get; } = new Lanes[dimension];

    public Lanes Value { get; set; }

    public Lanes[] Gradient { get; } = new Lanes[dimension];

    public LaneMatrix Hessian { get; } = new(dimension);

    public Mask IsFinite()
    {
        Lanes probe = Value;
        for (int i = 0; i < dimension; i++)
        {
            probe += Gradient[i];
            for (int j = 0; j <= i; j++)
            {
                probe += Hessian[i, j];
            }
        }

        return Lanes.IsFinite(probe);
    }

    public void Take(in Mask lanes, Jet other)
    {
        Value = Lanes.Select(lanes, other.Value, Value);
        Hessian.Take(lanes, other.Hessian);
        for (int i = 0; i < dimension; i++)
        {
            Point[i] = Lanes.Select(lanes, other.Point[i], Point[i]);
            Gradient[i] = Lanes.Select(lanes, other.Gradient[i], Gradient[i]);
        }
    }
}

/// <summary>
/// A function on the coordinates of a parameter space, to be maximised or integrated. Only wanted lanes need be right.
/// </summary>
internal interface ISurface
{
    ParameterSpace Space { get; }

    Lanes At(ReadOnlySpan<Lanes> point, in Mask wanted);

    /// <summary>Fills in the jet at its point.</summary>
    void Expand(Jet jet, in Mask wanted);
}

/// <summary>The log-likelihood on the coordinates.</summary>
internal sealed class LikelihoodSurface(Likelihood likelihood, ParameterSpace space) : ISurface
{
    public ParameterSpace Space => space;

    public Likelihood Likelihood => likelihood;

    /// <summary>At the point last evaluated.</summary>
    public Lanes[] Theta { get; } = new Lanes[space.Dimension];

    /// <summary>dθ/du at the point last expanded.</summary>
    public Lanes[] Slopes { get; } = new Lanes[space.Dimension];

    public void Load(Censoring.SampleLanes samples)
    {
        likelihood.Load(samples);
        space.Load(likelihood.Extent);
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
