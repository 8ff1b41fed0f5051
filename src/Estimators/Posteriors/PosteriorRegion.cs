using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Posteriors;

/// <summary>
/// The region that holds all but a negligible share of a posterior. Each coordinate is followed out from the mode,
/// along the ridge of the others, until its marginal density (by Laplace's approximation) has fallen by a factor of
/// about e^35.
/// </summary>
internal sealed class PosteriorRegion(Posterior posterior, bool hasProperPrior)
{
    /// <summary>The fall in log density at the edge.</summary>
    public const double EdgeDrop = 35;

    /// <summary>Beyond this fall a point is outside, and counts for nothing.</summary>
    public const double OutsideDrop = 40;

    public const int MostRegularParameters = 2;

    private const double EdgeSlack = 2.5, FirstDistance = 3, LooseTolerance = 1e-2;
    private const int MostSteps = 60;

    // A prior as vague as gamma(1e-6, 1e-6) still ends within this many units.
    private const double Farthest = 1e9;

    // Past the edge an improper tail is level between these two distances, in logarithms.
    private const double NearProbe = 40, FarProbe = 80, Level = 1e-6;

    // Up to this fall the density still holds mass that matters. A normal density has fallen by half the squared
    // distance, and a regular one by about a quarter of it or more.
    private const double MaterialDrop = 9, RegularStretch = 4;

    private readonly Ridge ridge = new(posterior.Surface, LooseTolerance), preciseRidge = new(posterior.Surface, 1e-8);
    private readonly List<Lanes[]> thetas = [];
    private readonly List<Lanes> weights = [];
    private readonly Lanes[] offset = new Lanes[posterior.Dimension];

    public Lanes[] Lowest { get; } = new Lanes[posterior.Dimension];

    public Lanes[] Highest { get; } = new Lanes[posterior.Dimension];

    /// <summary>Each coordinate's marginal density below the mode.</summary>
    public RidgeMarginal[] Below { get; } =
        [.. Enumerable.Range(0, posterior.Dimension).Select(_ => new RidgeMarginal())];

    public RidgeMarginal[] Above { get; } =
        [.. Enumerable.Range(0, posterior.Dimension).Select(_ => new RidgeMarginal())];

    /// <summary>
    /// Where the curvature at the mode is no guide: a long tail or a bend, or too many parameters for ridges to tell.
    /// </summary>
    public Mask IsIrregular { get; private set; }

    /// <summary>How many points were visited on the way from the mode to the edges.</summary>
    public int Waypoints => weights.Count;

    public Lanes[] ThetaAt(int waypoint) => thetas[waypoint];

    /// <summary>The density relative to the mode; 0 in the lanes that did not go there.</summary>
    public Lanes WeightAt(int waypoint) => weights[waypoint];

    /// <summary>Returns the lanes whose posterior has a tail that does not fall.</summary>
    public Mask Trace(in Mask wanted)
    {
        weights.Clear();
        Record(posterior.Mode.Point, 1);
        Mask improper = Mask.None;
        IsIrregular = posterior.Dimension > MostRegularParameters ? Mask.Every : Mask.None;
        for (int axis = 0; axis < posterior.Dimension; axis++)
        {
            Lanes unit = Lanes.Sqrt(posterior.CurvatureAt(posterior.Mode, widest: 1).Variance(axis));
            Lowest[axis] = Follow(axis, -unit, Below[axis], wanted & !improper, ref improper);
            Highest[axis] = Follow(axis, unit, Above[axis], wanted & !improper, ref improper);
        }

        return improper;
    }

    /// <summary>
    /// The log marginal density where a ridge now stands. A cross-section that is not concave has no width to go by.
    /// </summary>
    private static Lanes Marginal(Ridge along, in Lanes height, in Lanes fallbackLogDeterminant) =>
        height - (0.5 * Lanes.Select(along.Converged, along.Curvature.LogDeterminant(), fallbackLogDeterminant));

    private Lanes Follow(int axis, in Lanes unit, RidgeMarginal marginal, in Mask wanted, ref Mask improper)
    {
        Lanes origin = posterior.Mode.Point[axis];
        marginal.Begin(origin);
        ridge.Begin(posterior.Mode, axis);
        Lanes logDeterminant = ridge.Curvature.LogDeterminant(), peak = posterior.Mode.Value - (0.5 * logDeterminant);
        Lanes inner = 0, innerDrop = 0, outer = double.PositiveInfinity, outerDrop = outer, distance = FirstDistance;
        Mask tracing = wanted, isLevel = Mask.None;
        for (int step = 0; step < MostSteps && tracing.Any; step++)
        {
            Lanes drop = peak - Marginal(ridge, ridge.Move(origin + (unit * distance), tracing), logDeterminant);
            Mask within = tracing & drop <= EdgeDrop + EdgeSlack, beyond = tracing & !within;
            Record(ridge.Top.Point, Lanes.Select(within, Elementary.Exp(-drop), 0));
            marginal.Extend(within, origin + (unit * distance), drop);
            IsIrregular |= within & drop < MaterialDrop
                & SquaredDistance(ridge.Top.Point) > RegularStretch * (drop + 1);
            ridge.Anchor(within);
            isLevel = (isLevel & !(within & drop > innerDrop + 1))
                | (within & !Lanes.IsFinite(outer) & drop < innerDrop + Level);

            Lanes onward = Lanes.Clamp(
                Aim(inner, innerDrop, distance, drop), 1.05 * distance, (step < 2 ? 2 : 4) * distance);
            onward = Lanes.Select(drop > innerDrop, onward, 4 * distance);
            (inner, innerDrop) = (Lanes.Select(within, distance, inner), Lanes.Select(within, drop, innerDrop));
            (outer, outerDrop) = (Lanes.Select(beyond, distance, outer), Lanes.Select(beyond, drop, outerDrop));
            Lanes share = Lanes.Select(
                Lanes.IsFinite(outerDrop), Lanes.Clamp(Aim(0, innerDrop, 1, outerDrop), 0.2, 0.9), 0.5);
            distance = Lanes.Select(Lanes.IsFinite(outer), inner + (share * (outer - inner)), onward);
            tracing &= innerDrop < EdgeDrop - EdgeSlack & inner < Farthest & outer - inner > 1e-4 * inner;
        }

        Lanes edge = origin + (unit * inner);
        if (!hasProperPrior)
        {
            Mask reached = innerDrop >= EdgeDrop - EdgeSlack;
            improper |= wanted & ((!reached & isLevel) | LevelsOffBeyond(axis, edge, unit, wanted & reached));
        }

        return edge;
    }

    /// <summary>Where the edge would be if the root of the drop were linear, as it is for a normal density.</summary>
    private static Lanes Aim(in Lanes from, in Lanes fromDrop, in Lanes to, in Lanes toDrop)
    {
        Lanes start = Lanes.Sqrt(Lanes.Max(fromDrop, 0)), end = Lanes.Sqrt(Lanes.Max(toDrop, 0));
        return from + ((to - from) * (Math.Sqrt(EdgeDrop) - start) / Lanes.Max(end - start, 1e-9));
    }

    /// <summary>A large sample can push an improper tail far down, but it is improper all the same.</summary>
    private Mask LevelsOffBeyond(int axis, in Lanes edge, in Lanes unit, Mask wanted)
    {
        if (posterior.Surface.Space.Coordinates[axis].IsFree || !wanted.Any)
        {
            return Mask.None;
        }

        Lanes side = Lanes.Select(unit > 0, 1, -1);
        preciseRidge.Begin(posterior.Mode, axis);
        Lanes near = Marginal(preciseRidge, preciseRidge.Move(edge + (side * NearProbe), wanted), 0);
        wanted &= preciseRidge.Converged;
        if (!wanted.Any)
        {
            return Mask.None;
        }

        preciseRidge.Anchor(wanted);
        Lanes far = Marginal(preciseRidge, preciseRidge.Move(edge + (side * FarProbe), wanted), 0);
        return wanted & preciseRidge.Converged & far > near - (1e3 * Level)
            & Lanes.Abs(near - posterior.Mode.Value) < 1e9;
    }

    /// <summary>From the mode, in standard deviations of the normal density with its curvature.</summary>
    private Lanes SquaredDistance(Lanes[] point)
    {
        for (int i = 0; i < offset.Length; i++)
        {
            offset[i] = point[i] - posterior.Mode.Point[i];
        }

        return -posterior.Mode.Hessian.Quadratic(offset);
    }

    private void Record(Lanes[] point, in Lanes weight)
    {
        if (thetas.Count == weights.Count)
        {
            thetas.Add(new Lanes[posterior.Dimension]);
        }

        posterior.Surface.Space.ToTheta(point, thetas[weights.Count]);
        weights.Add(weight);
    }
}
