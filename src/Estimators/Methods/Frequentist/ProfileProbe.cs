using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>A point on a profile, in each lane.</summary>
internal sealed class ProfilePoint(int size)
{
    /// <summary>In the probe's coordinates.</summary>
    public Lanes[] Point { get; } = new Lanes[size];

    /// <summary>Of the target from its estimate, in logarithms where it has them.</summary>
    public Lanes Distance { get; set; }

    /// <summary>How far ℓ has fallen.</summary>
    public Lanes Drop { get; set; }

    /// <summary>Of the drop in the distance.</summary>
    public Lanes Slope { get; set; }

    /// <summary>The largest standard coordinate, or 0 if the point is no further out than the estimate.</summary>
    public Lanes Reach { get; set; }

    public void Take(in Mask lanes, ProfilePoint other)
    {
        (Distance, Reach) = (Lanes.Select(lanes, other.Distance, Distance), Lanes.Select(lanes, other.Reach, Reach));
        (Drop, Slope) = (Lanes.Select(lanes, other.Drop, Drop), Lanes.Select(lanes, other.Slope, Slope));
        for (int i = 0; i < size; i++)
        {
            Point[i] = Lanes.Select(lanes, other.Point[i], Point[i]);
        }
    }
}

/// <summary>
/// Finds points on the profile of a target. A spring pulls the target towards a goal. Wherever ℓ and the spring
/// balance, the point lies exactly on the profile, and the spring's force is the profile's slope.
/// </summary>
internal sealed class ProfileProbe
{
    // Against the profile's own curvature. A stiffer spring makes a narrow valley, and a softer one lags behind.
    private const double Stiffness = 400;

    // The slope at the level, times the distance, is about the first. Above the second, a long flat stretch has ended
    // in a steep fall, and the spring must suit that.
    private const double UsualSteepness = 4, Steep = 20;

    // Where the logarithm, or the logit, of a double ends. A target of either sign is followed for this many units.
    private const double LargestLog = 700, LargestLogit = 34, MostUnits = 1e9;

    // A climb starts no nearer to a finite end than this, since from there it could not feel a pull back inside.
    private const double NearestToEnd = 6;

    // Well over the exp(−6) by which that moves an end of the support.
    private const double GivingWay = 0.02;

    private readonly ObjectiveFit fit;
    private readonly Frame frame;
    private readonly EstimandKernel target;
    private readonly Coordinate scale;
    private readonly TiltedSurface surface;
    private readonly FarView? view;
    private readonly Climber climber;
    private readonly Edges edges;
    private readonly Walls? walls;
    private readonly Simplex simplex;
    private readonly ProfilePoint found;
    private readonly Lanes[] origin, standard;
    private double side;
    private Mask isStretched;
    private Lanes centre, unit, goal, stiffness;

    /// <param name="looksFar">Whether to climb in a <see cref="FarView"/>. The model must be smooth.</param>
    public ProfileProbe(ObjectiveFit fit, Estimand estimand, bool looksFar)
    {
        (this.fit, frame, target, scale) = (fit, fit.Frame, new(estimand, 2), new(estimand.Bounds));
        view = looksFar ? new(estimand.Model, frame, fit.Surface.Space) : null;
        (surface, climber) =
            (new(fit.Surface, fit.Surface, target, Spring), new(frame, view) { Patience = Patience.Profile });
        (edges, simplex) = (new(estimand.Model, surface.Space), new(frame, surface.Space));
        walls = Walls.Around(estimand.Model, surface);
        (found, origin, standard) = (new(frame.Size), new Lanes[frame.Size], new Lanes[frame.Size]);
    }

    public Mask IsLogarithmic => scale.IsFree ? Mask.None : isStretched;

    /// <summary>Whether the last climb reached its top.</summary>
    public Mask IsSolved { get; private set; }

    /// <summary>Returns the standard error as a distance or, where there is none, a rough stand-in.</summary>
    public Lanes Centre(in Lanes estimate, in Lanes error)
    {
        isStretched = Lanes.IsFinite(scale.Inverse(estimate));
        centre = Position(estimate, out Lanes slope, out _);
        frame.FromSpace(fit.Point, origin);
        for (int i = 0; i < origin.Length; i++)
        {
            origin[i] = Lanes.Select(
                Lanes.IsFinite(origin[i]), origin[i], Lanes.Clamp(origin[i], -NearestToEnd, NearestToEnd));
        }

        view?.FromStandard(origin);
        MoveInsideWalls(origin, fit.Verdict.IsUsable);
        Lanes spread = error * slope, rough = 0;
        Mask lacks = fit.Verdict.IsUsable & !(spread > 0);
        for (int i = 0; i < origin.Length && lacks.Any; i++)
        {
            origin.CopyTo(found.Point, 0);
            found.Point[i] *= 0.5;
            found.Point[i] += 0.1;
            climber.HeightAt(fit.Surface, found.Point, Mask.None);
            Lanes change = Lanes.Abs(Position(target.At(fit.Surface.Theta), out _, out _) - centre);
            rough = Lanes.Select(change > rough & Lanes.IsFinite(change), change, rough);
        }

        return Lanes.Select(lacks, 0.3 * rough, spread);
    }

    /// <summary>Puts a point at the estimate, and returns the distance at which the doubles end on that side.</summary>
    public Lanes Begin(double towards, in Lanes distanceUnit, ProfilePoint start)
    {
        (side, unit) = (towards, Lanes.Select(IsLogarithmic, Lanes.Min(distanceUnit, 1), distanceUnit));
        origin.CopyTo(start.Point, 0);
        (start.Distance, start.Drop, start.Slope, start.Reach, found.Slope) = (0, 0, 0, 0, 0);
        double largest = scale is { HasLower: true, HasUpper: true } && side > 0 ? LargestLogit : LargestLog;
        return Lanes.Select(IsLogarithmic, Lanes.Max(largest - (side * centre), 1), MostUnits * unit);
    }

    public Lanes ValueAt(in Lanes distance)
    {
        Lanes position = centre + (side * distance);
        return Lanes.Select(isStretched, scale.Value(position), Lanes.Clamp(position, scale.Lower, scale.Upper));
    }

    /// <summary>Climbs from the line through the point inside and another: the one outside if there is one.</summary>
    public ProfilePoint Find(
        in Lanes aim,
        ProfilePoint inside,
        in Mask hasOutside,
        ProfilePoint before,
        ProfilePoint outside,
        in Mask wanted)
    {
        Lanes width = Lanes.Max(unit, aim);
        width = Lanes.Select(inside.Slope * width > Steep, UsualSteepness / inside.Slope, width);
        stiffness = Stiffness / (width * width);
        goal = aim + Lanes.Clamp(found.Slope / stiffness, 0, 0.1 * width);
        Lanes share = (aim - inside.Distance)
            / (Lanes.Select(hasOutside, outside.Distance, before.Distance) - inside.Distance);
        share = Lanes.Select(Lanes.IsFinite(share), Lanes.Clamp(share, -4, 1), 0);
        for (int i = 0; i < origin.Length; i++)
        {
            Lanes other = Lanes.Select(hasOutside, outside.Point[i], before.Point[i]);
            climber.Top.Point[i] = inside.Point[i] + (share * (other - inside.Point[i]));
        }

        Mask isWorse = wanted & !Lanes.Equal(share, 0);
        isWorse &= isWorse.Any
            ? !(climber.HeightAt(surface, climber.Top.Point, isWorse) > -inside.Drop + fit.Height - Stiffness)
            : Mask.None;
        for (int i = 0; i < origin.Length; i++)
        {
            climber.Top.Point[i] = Lanes.Select(isWorse, inside.Point[i], climber.Top.Point[i]);
        }

        Climb(wanted);
        return found;
    }

    /// <summary>
    /// Whether a moment ceases to exist a little beyond a point, before ℓ has fallen by the given amount. It then takes
    /// every value on this side, and no climb need follow it up its pole.
    /// </summary>
    public Mask DivergesBeyond(ProfilePoint point, double drop, in Mask wanted)
    {
        Mask diverges = Mask.None;
        if (!target.Target.MayDiverge || target.Target.Limit * side < 0)
        {
            return diverges;
        }

        foreach (double stretch in (ReadOnlySpan<double>)[1.02, 1.3])
        {
            Lanes[] beyond = [.. origin.Zip(point.Point, (from, to) => from + (stretch * (to - from)))];
            Mask isLikely = wanted & climber.HeightAt(fit.Surface, beyond, wanted) > fit.Height - drop;
            diverges |= isLikely & Lanes.Abs(target.At(fit.Surface.Theta)) > double.MaxValue;
        }

        return diverges;
    }

    private void Climb(in Mask wanted)
    {
        Jet top = climber.Top;
        top.Point.CopyTo(found.Point, 0);
        climber.Climb(surface, wanted);
        Mask isStuck = wanted & !(climber.Ended(Ending.Peak) | climber.Ended(Ending.Level));
        if (walls is not null && isStuck.Any)
        {
            found.Point.CopyTo(top.Point, 0);
            walls.Approach(climber, frame, isStuck, Walls.AllStages - 1);
            climber.Climb(walls, wanted);
        }

        Mask isPeak = climber.Ended(Ending.Peak), isRough = wanted & edges.IsRough(climber);
        IsSolved = isPeak | climber.Ended(Ending.Level)
            | (Lanes.IsFinite(top.Value) & climber.Promise < Patience.Profile.RidgeGain);
        if (isRough.Any)
        {
            IsSolved |= isRough & simplex.Polish(surface, top, isRough, Outcomes.Status.NotConverged).IsUsable;
        }

        for (int i = 0; i < origin.Length; i++)
        {
            found.Point[i] = top.Point[i] + Lanes.Select(isPeak, climber.Step[i], 0);
        }

        found.Drop = fit.Height - climber.HeightAt(fit.Surface, found.Point, wanted);
        found.Distance = side * (Position(target.At(fit.Surface.Theta), out _, out _) - centre);
        found.Slope = stiffness * (goal - found.Distance);
        found.Slope = Lanes.Select(Lanes.IsFinite(found.Slope), found.Slope, 0);
        IsSolved &= Lanes.IsFinite(found.Drop + found.Distance);
        for (int i = 0; i < origin.Length; i++)
        {
            Mask isAtEnd = edges.IsNearEnd(top, i);
            found.Point[i] = Lanes.Select(
                isAtEnd & !isPeak, Lanes.Clamp(found.Point[i], -NearestToEnd, NearestToEnd), found.Point[i]);
        }

        MoveInsideWalls(found.Point, wanted & IsSolved);
        Lanes reach = ReachOf(found.Point);
        found.Reach = Lanes.Select(reach > ReachOf(origin), reach, 0);
    }

    private Lanes ReachOf(Lanes[] point)
    {
        point.CopyTo(standard, 0);
        view?.ToStandard(standard, standard);
        return standard.Aggregate((Lanes)0, (most, value) => Lanes.Max(most, Lanes.Abs(value)));
    }

    /// <summary>Taking one coordinate off its end can cross a wall, unless another gives way.</summary>
    private void MoveInsideWalls(Lanes[] point, Mask wanted)
    {
        wanted &= walls is null ? Mask.None : !Lanes.IsFinite(climber.HeightAt(fit.Surface, point, wanted));
        for (int attempt = 0; attempt < 2 * point.Length && wanted.Any; attempt++)
        {
            Lanes before = point[attempt / 2];
            point[attempt / 2] += attempt % 2 == 0 ? GivingWay : -GivingWay;
            Mask isInside = wanted & Lanes.IsFinite(climber.HeightAt(fit.Surface, point, wanted));
            (point[attempt / 2], wanted) = (Lanes.Select(isInside, point[attempt / 2], before), wanted & !isInside);
        }
    }

    private Lanes Spring(in Lanes value, out Lanes slope, out Lanes bend)
    {
        Lanes stretch = Position(value, out Lanes first, out Lanes second) - (centre + (side * goal));
        slope = -stiffness * stretch * first;
        bend = -stiffness * ((first * first) + (stretch * second));
        return -0.5 * stiffness * stretch * stretch;
    }

    /// <summary>
    /// The target on its logarithmic scale, or as it is if its estimate is on an edge, with two derivatives.
    /// </summary>
    private Lanes Position(in Lanes value, out Lanes first, out Lanes second)
    {
        Lanes position = scale.Inverse(value);
        scale.Value(position, out Lanes slope);
        first = Lanes.Select(isStretched, 1 / slope, 1);
        second = Lanes.Select(isStretched, -scale.Bend(position) * first * first, 0);
        return Lanes.Select(isStretched, position, value);
    }
}
