using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Search;

/// <summary>Tells which climbs may have ended at a maximum that has no zero slope.</summary>
internal sealed class Edges(Model model, ParameterSpace space)
{
    // On the way to a finite end, the slope and the curvature of a coordinate both shrink with the distance left.
    public const double LargestSlope = 0.01, LeastDistance = 2;

    /// <summary>The lanes in which a coordinate is all but at a finite end of its range.</summary>
    public Mask IsNearEnd(Jet top, int i)
    {
        Coordinate coordinate = space.Coordinates[i];
        Mask hasEnd = (coordinate.HasLower ? top.Point[i] < -LeastDistance : Mask.None)
            | (coordinate.HasUpper ? top.Point[i] > LeastDistance : Mask.None);
        return hasEnd & Lanes.Abs(top.Gradient[i]) + Lanes.Abs(top.Hessian[i, i]) < LargestSlope;
    }

    /// <summary>Newton's method stalls at a kink, or circles it, and is idle on a straight piece.</summary>
    public Mask IsRough(Climber climber) => model.HasKinks
        ? (climber.Ended(Ending.Stalled) | climber.Ended(Ending.Level) | climber.Ended(Ending.Far)) & !climber.IsSpike
        : Mask.None;

    public Mask MayBeMaximum(Climber climber)
    {
        Mask nearEnd = Mask.None;
        for (int i = 0; i < space.Dimension; i++)
        {
            nearEnd |= IsNearEnd(climber.Top, i);
        }

        return climber.Ended(Ending.Peak) | (nearEnd & climber.Ended(Ending.Level)) | IsRough(climber);
    }
}
