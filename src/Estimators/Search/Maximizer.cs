using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;

namespace SimFarm.Estimators.Search;

/// <summary>Finds the highest point of a surface, inside its space or on its edge, or says why there is none.</summary>
internal sealed class Maximizer(int dimension)
{
    // One and two parameters rarely have a second maximum; with more it is common.
    private const int FewestParametersWithRivals = 3, RivalStarts = 4, ThoroughStarts = 12, RunnersUp = 8;

    // A climb that went this far (in logarithms) without coming to rest is on its way to infinity.
    private const double FarFromStart = 12;

    // A standard error of 1e-12 in a logarithm is a spike made of rounding, as where all times are tied.
    private const double SharpestCurvature = 1e24;
    private const double SameHeight = 1e-6;

    private readonly Climber climber = new(dimension);
    private readonly Starts starts = new(dimension);
    private readonly Lanes[] start = new Lanes[dimension], edge = new Lanes[dimension];
    private Mask isSettled;

    /// <summary>On the boundary a coordinate is infinite. The derivatives are those from just before the last step.</summary>
    public Jet Top { get; } = new(dimension);

    public Verdict Verdict { get; private set; }

    /// <param name="near">A point close to the maximum, if one is known.</param>
    public void Run(ISurface surface, Mask wanted, bool thorough = false, ReadOnlySpan<Lanes> near = default)
    {
        (Verdict, Top.Value, isSettled) = (Status.NotConverged, double.NegativeInfinity, Mask.None);
        Lanes typical = surface.Space.Extent.Typical;
        if (near.IsEmpty)
        {
            starts.Find(surface, typical, Mask.None, start);
        }
        else
        {
            near.CopyTo(start);
        }

        Attempt(surface, wanted, 0);
        bool hasRivals = thorough || (dimension >= FewestParametersWithRivals && near.IsEmpty);
        Mask retry = wanted & (hasRivals ? Mask.Every : !Verdict.IsUsable);
        if (retry.Any)
        {
            starts.Find(surface, typical, retry, start);
        }

        for (int attempt = 0; attempt <= (thorough ? ThoroughStarts : RivalStarts) && retry.Any; attempt++)
        {
            Attempt(surface, retry, attempt);
            retry &= hasRivals ? Mask.Every : !isSettled;
        }

        // Far from unit scale the best start may be a limit of the family, such as Burr's law with the scale in its shape.
        retry = wanted & (thorough ? Mask.Every : !Verdict.IsUsable) & Starts.IsFarScale(surface.Space.Extent);
        for (int rank = 0; rank < RunnersUp && retry.Any; rank++)
        {
            starts.Find(surface, typical, retry, start, runnerUp: true);
            Attempt(surface, retry, 0);
            retry &= thorough ? Mask.Every : !Verdict.IsUsable;
        }

        // Where the times span many orders of magnitude, a start that suits their mean may rule out the smallest.
        retry = wanted & !Verdict.IsUsable;
        if (retry.Any)
        {
            starts.Find(surface, surface.Space.Extent.Earliest(0), retry, start);
            Attempt(surface, retry, 0);
        }
    }

    private void Attempt(ISurface surface, in Mask lanes, int number)
    {
        Jet found = climber.Top;
        start.CopyTo(found.Point, 0);
        if (number > 0)
        {
            Starts.Scatter(surface.Space, start, number, found.Point);
        }

        climber.Climb(surface, lanes);
        Mask isFar = Mask.None, isSpike = Mask.None;
        for (int i = 0; i < dimension; i++)
        {
            bool isFree = surface.Space.Coordinates[i].IsFree;
            isFar |= Lanes.Abs(found.Point[i] - start[i]) > FarFromStart * (isFree ? 1e4 * (1 + Lanes.Abs(start[i])) : 1);
            isSpike |= -found.Hessian[i, i] * (isFree ? found.Point[i] * found.Point[i] : 1) > SharpestCurvature;
            found.Point[i] += Lanes.Select(climber.Converged | climber.Drifted, climber.Step[i], 0);
        }

        Mask converged = climber.Converged & !isSpike, onEdge = climber.Drifted.Any ? MoveToEdge(surface) : Mask.None;
        Verdict verdict = Verdict.Select(converged, Status.Ok, Verdict.Select(
            onEdge, Status.Boundary, Verdict.Select(climber.Drifted | isFar | isSpike, Status.NoMaximum, Status.NotConverged)));

        // A climb that never levelled off, as up a pole of the density, does not outrank a true maximum.
        Mask settled = converged | climber.Drifted;
        Mask isHigher = found.Value > Top.Value + Lanes.Select(verdict.IsUsable & !Verdict.IsUsable, -SameHeight, SameHeight);
        Mask wins = lanes & ((settled & (!isSettled | isHigher)) | (!isSettled & isHigher));
        Top.Take(wins, found);
        Verdict = Verdict.Select(wins, verdict, Verdict);
        isSettled |= wins & settled;
    }

    /// <summary>Takes drifting coordinates to their limit, in the lanes where that is a finite θ with the same height.</summary>
    private Mask MoveToEdge(ISurface surface)
    {
        Jet found = climber.Top;
        Mask reachable = climber.Drifted, moved = Mask.None;
        for (int i = 0; i < dimension; i++)
        {
            Coordinate coordinate = surface.Space.Coordinates[i];
            Mask moving = Climber.IsMoving(climber.Step[i], found.Point[i], coordinate.IsFree);
            reachable &= !moving | Lanes.IsFinite(Lanes.Select(climber.Step[i] < 0, coordinate.Lower, coordinate.Upper));
            edge[i] = Lanes.Select(moving, climber.Step[i] * double.PositiveInfinity, found.Point[i]);
            moved |= moving;
        }

        Lanes value = surface.At(edge, reachable);
        reachable &= moved & Lanes.Abs(value - found.Value) < SameHeight;
        found.Value = Lanes.Select(reachable, value, found.Value);
        for (int i = 0; i < dimension; i++)
        {
            found.Point[i] = Lanes.Select(reachable, edge[i], found.Point[i]);
        }

        return reachable;
    }
}
