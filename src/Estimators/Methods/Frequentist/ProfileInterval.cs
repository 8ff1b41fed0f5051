using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// The likelihood-ratio interval of any function of θ. A spring pulls the target towards a goal. Wherever the likelihood and the
/// spring balance, the point lies exactly on the profile, so the goal is moved until the likelihood has fallen by z²/2.
/// </summary>
internal sealed class ProfileInterval
{
    // Relative to the likelihood's own curvature. Stiffer springs would make the valley narrow; softer ones would lag behind.
    private const double Stiffness = 100;

    // A profile that has not fallen this many standard errors, or this many logarithms, away never will.
    private const double FarthestGoal = 1e6, FarthestLog = 40;

    // The other parameters may run off towards a limiting family. The height that they approach is all that matters here.
    private const int MostSteps = 100;
    private const double LevelEnough = 1e-4;

    private readonly ObjectiveFit fit;
    private readonly EstimandKernel target;
    private readonly Coordinate scale;
    private readonly TiltedSurface surface;
    private readonly Climber climber;
    private readonly Increasing deviationGap;
    private readonly Lanes[] origin, start, gradient;
    private readonly LaneMatrix matrix;
    private readonly double z;
    private Mask isStretched, isSolved;
    private Lanes centre, unit, goal, reached, lag, deviation, farthestInside;

    /// <param name="z">The normal quantile of the level.</param>
    public ProfileInterval(ObjectiveFit fit, Estimand estimand, double z)
    {
        int dimension = fit.Theta.Length;
        (this.fit, this.z, target, scale) = (fit, z, new(estimand, 2), new(estimand.Bounds));
        (surface, climber, deviationGap) = (new(fit.Surface, fit.Surface, target, Spring), new(dimension), DeviationGap);
        (origin, start, gradient, matrix) = (new Lanes[dimension], new Lanes[dimension], new Lanes[dimension], new(dimension));
    }

    public IntervalEstimate Find()
    {
        Lanes error = Spread(out Lanes estimate);
        isStretched = fit.Verdict.Is(Status.Ok) & Lanes.IsFinite(scale.Inverse(estimate));
        centre = Position(estimate, out Lanes slope, out _);
        Verdict verdict = fit.Verdict.Unless(!(estimate + error > estimate), Status.NotApplicable);
        Lanes lower = Limit(-error * slope, scale.Lower, ref verdict), upper = Limit(error * slope, scale.Upper, ref verdict);
        return new(Lanes.Min(lower, estimate), Lanes.Max(upper, estimate), verdict);
    }

    /// <summary>
    /// The standard error, in a form that also holds on the boundary, where the slope of the likelihood sets the scale.
    /// </summary>
    private Lanes Spread(out Lanes estimate)
    {
        IObjective likelihood = fit.Surface.Objective;
        likelihood.At(fit.Theta, fit.Verdict.IsUsable, order: 2);
        estimate = target.At(fit.Theta);
        for (int i = 0; i < origin.Length; i++)
        {
            gradient[i] = target.Derivative(i);
            for (int j = 0; j < origin.Length; j++)
            {
                matrix[i, j] = likelihood.Derivative(i, j) - (i == j ? likelihood.Derivative(i) * likelihood.Derivative(i) : 0);
            }
        }

        climber.Curvature.Factor(matrix);
        climber.Curvature.Invert(matrix);
        for (int i = 0; i < origin.Length; i++)
        {
            Coordinate coordinate = fit.Surface.Space.Coordinates[i];
            Lanes nudge = 0.01 * Lanes.Min(Lanes.Sqrt(matrix[i, i]), coordinate.Upper - coordinate.Lower), theta = fit.Theta[i];
            nudge = Lanes.Select(theta <= coordinate.Lower, nudge, Lanes.Select(theta >= coordinate.Upper, -nudge, 0));
            origin[i] = coordinate.Inverse(theta + nudge);
        }

        return Lanes.Sqrt(matrix.Quadratic(gradient));
    }

    private Lanes Limit(in Lanes signedUnit, in Lanes bound, ref Verdict verdict)
    {
        (unit, farthestInside) = (signedUnit, double.NaN);
        origin.CopyTo(start, 0);
        Mask wanted = verdict.IsUsable;
        Lanes farthest = Lanes.Select(
            scale.IsFree ? Mask.None : isStretched, Lanes.Max(FarthestLog / Lanes.Abs(unit), 2 * z), FarthestGoal);
        Lanes distance = RootFinder.Solve(deviationGap, z, 0, farthest, 1e-5, wanted, resolution: 1e-3 / FarthestGoal);
        DeviationGap(distance, wanted, out _);

        // Short of the level, the target has either come up against an edge, or followed the goal all the way out.
        Mask isAtLevel = Lanes.Abs(deviation - z) < 1e-3, isShort = !isAtLevel & deviation < z & goal > 0.5 * farthest;
        Mask isBlocked = isShort & lag > 1 & (isStretched | Lanes.Abs(reached - bound) > 1e-6 * Lanes.Abs(unit));
        Mask isAtBound = Lanes.Abs(farthestInside - bound) < 1e-8 * Lanes.Abs(bound) & Lanes.IsFinite(bound);
        verdict = verdict.Unless(!isAtBound & !(isSolved & (isAtLevel | isShort | lag > 1)), Status.NotConverged);
        return Lanes.Select(isAtBound | (isShort & !isBlocked), bound, reached);
    }

    /// <summary>
    /// The signed root of the likelihood-ratio statistic less z, with the goal this many units from the estimate.
    /// </summary>
    private Lanes DeviationGap(in Lanes distance, in Mask searching, out Lanes slope)
    {
        goal = Lanes.Select(searching, distance, goal);
        start.CopyTo(climber.Top.Point, 0);
        climber.Climb(surface, searching, 1e-10, MostSteps);
        isSolved = climber.Converged | climber.Drifted | (climber.Top.IsFinite() & climber.Decrement < LevelEnough);
        for (int i = 0; i < start.Length; i++)
        {
            start[i] = Lanes.Select(climber.Converged, climber.Top.Point[i], start[i]);
        }

        Lanes drop = fit.Height - fit.Surface.At(climber.Top.Point, searching);
        reached = target.At(fit.Surface.Theta);
        lag = goal - ((Position(reached, out _, out _) - centre) / unit);
        deviation = Lanes.Sqrt(2 * Lanes.Max(drop, 0));
        farthestInside = Lanes.Select(searching & isSolved & deviation < z, reached, farthestInside);
        slope = Lanes.Select(lag < 1, Stiffness * lag / deviation * (Stiffness / (Stiffness + 1)), 0);
        return Lanes.Select(isSolved, deviation - z, double.NaN);
    }

    private Lanes Spring(in Lanes value, out Lanes slope, out Lanes bend)
    {
        Lanes stretch = ((Position(value, out Lanes first, out Lanes second) - centre) / unit) - goal;
        (first, second) = (first / unit, second / unit);
        slope = -Stiffness * stretch * first;
        bend = -Stiffness * ((first * first) + (stretch * second));
        return -0.5 * Stiffness * stretch * stretch;
    }

    /// <summary>
    /// The target on its logarithmic scale, or as it is where the estimate is on an edge, with two derivatives.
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
