using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Search;

/// <summary>A function of a target's value, with its first two derivatives.</summary>
internal delegate Lanes Tilt(in Lanes target, out Lanes slope, out Lanes bend);

/// <summary>A surface plus a function of one target.</summary>
/// <param name="data">The part of <paramref name="surface"/> that knows θ at the point last evaluated.</param>
/// <param name="target">Compiled with two derivatives.</param>
internal sealed class TiltedSurface(
    ISurface surface, ObjectiveSurface data, EstimandKernel target, Tilt tilt) : ISurface
{
    public ParameterSpace Space => surface.Space;

    public Lanes At(ReadOnlySpan<Lanes> point, in Mask wanted) =>
        surface.At(point, wanted) + tilt(target.At(data.Theta), out _, out _);

    public void Expand(Jet jet, in Mask wanted)
    {
        surface.Expand(jet, wanted);
        jet.Value += tilt(target.At(data.Theta), out Lanes slope, out Lanes bend);
        for (int i = 0; i < Space.Dimension; i++)
        {
            Lanes first = target.Derivative(i) * data.Slopes[i];
            jet.Gradient[i] += slope * first;
            jet.Hessian[i, i] += slope * first * Space.Coordinates[i].Bend(jet.Point[i]);
            for (int j = 0; j < Space.Dimension; j++)
            {
                Lanes second = (bend * first * target.Derivative(j))
                    + (slope * data.Slopes[i] * target.Derivative(i, j));
                jet.Hessian[i, j] += second * data.Slopes[j];
            }
        }
    }
}
