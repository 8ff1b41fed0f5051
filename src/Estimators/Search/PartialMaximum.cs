using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Search;

/// <summary>
/// What a sample still determines when a group, cause or step has no failure. The surface is then level in some
/// directions and has a peak in the others. A target counts if it does not move in the level ones.
/// </summary>
internal sealed class PartialMaximum(Model model, ObjectiveSurface surface, Frame frame)
{
    // In standard coordinates. A part without failures has this slope and curvature when it expects this many of them.
    private const double Level = 1e-10;

    // A curvature between the two belongs to a direction that is still levelling off.
    private const double LeastCurvature = 1e-6, RestingStep = 1e-7;

    // Each step divides the expected failures by e, so from one of them 23 steps reach the level.
    private const int MostSteps = 80;
    private const double LongestStep = 6;

    // A share of a direction, or of a standard error, below this is what the level directions have left.
    private const double Negligible = 1e-6;

    // On an edge a coordinate is infinite. This far out it has derivatives, and no effect yet.
    private const double NearEdge = 30;

    // So short that the move in the space's own coordinates is still straight.
    private const double SmallStep = 1e-4;

    private readonly Jet here = new(frame.Size), trial = new(frame.Size);
    private readonly Spectrum spectrum = new(frame.Size);
    private readonly Mask[] noPins = new Mask[frame.Size];
    private readonly Mask[] isLevel = new Mask[frame.Size], isLoose = new Mask[frame.Size];
    private readonly Lanes[] ahead = new Lanes[frame.Size], behind = new Lanes[frame.Size];

    // The change in θ along each axis.
    private readonly LaneMatrix directions = new(frame.Size);
    private Mask hasOneWayOut;

    /// <summary>The lanes of the last <see cref="Find"/> in which the other directions have their peak.</summary>
    public Mask Found { get; private set; }

    /// <summary>Only a model with parts can lose one of them and keep the rest.</summary>
    public static bool AppliesTo(Model model) => model.Definition.Parts.Any() || model.Definition.Covariates.Count > 0;

    /// <summary>
    /// Goes on from where a search ended, and moves <paramref name="top"/> unless that is a maximum on an edge.
    /// </summary>
    public void Find(Jet top, in Verdict verdict)
    {
        Mask climbing = (verdict.Is(Status.NoMaximum) | verdict.Is(Status.Boundary)) & Lanes.IsFinite(top.Value);
        climbing &= climbing.Any ? surface.Space.Extent.HasFailure & MayLackFailures(surface.Space.Extent) : Mask.None;
        Found = Mask.None;
        if (!climbing.Any)
        {
            return;
        }

        for (int i = 0; i < frame.Size; i++)
        {
            Lanes nearEdge = frame.Offsets[i] + Lanes.Clamp(top.Point[i], -NearEdge, NearEdge);
            ahead[i] = Lanes.Select(Lanes.IsFinite(top.Point[i]), top.Point[i], nearEdge);
        }

        frame.FromSpace(ahead, here.Point);
        frame.Expand(surface, here, climbing);
        Climb(climbing & here.IsFinite());
        Describe();
        Mask moves = Found & verdict.Is(Status.NoMaximum);
        frame.ToSpace(here.Point, ahead);
        top.Value = Lanes.Select(moves, here.Value, top.Value);
        for (int i = 0; i < frame.Size; i++)
        {
            top.Point[i] = Lanes.Select(moves, ahead[i], top.Point[i]);
        }
    }

    /// <summary>The lanes in which a parameter moves along a level direction.</summary>
    public Mask IsLoose(int parameter) => isLoose[parameter];

    public Lanes StandardError(int parameter) =>
        Lanes.Select(isLoose[parameter], double.NaN, Spread(axis => directions[axis, parameter], out _));

    /// <summary>Over the directions that have a peak, so it holds for parameters that are not loose.</summary>
    public Lanes Covariance(int i, int j)
    {
        Lanes sum = 0;
        for (int axis = 0; axis < frame.Size; axis++)
        {
            sum += Lanes.Select(isLevel[axis], 0, directions[axis, i] * directions[axis, j] / spectrum.Curvature(axis));
        }

        return sum;
    }

    /// <summary>
    /// Ok for a target that no loose parameter touches. Boundary for one that has settled at a limit, which is trusted
    /// only where there is one way out: with several, the limit depends on the way.
    /// </summary>
    /// <param name="target">Has just been evaluated, with the result <paramref name="value"/>.</param>
    /// <param name="search">The verdict on θ as a whole, which the other targets keep.</param>
    public Verdict Judge(EstimandKernel target, in Verdict search, ref Lanes value, ref Lanes error)
    {
        Mask isTouched = Mask.None;
        for (int i = 0; i < frame.Size; i++)
        {
            isTouched |= isLoose[i] & !Lanes.Equal(target.Derivative(i), 0);
        }

        Lanes spread = Spread(axis => Slope(target, axis), out Lanes drift);
        Mask isFree = Found & !isTouched & spread > 0;
        Mask hasLimit = Found & !isFree & hasOneWayOut & search.Is(Status.NoMaximum);
        Mask isCertain = target.Target.Bounds == Bounds.Unit
            ? hasLimit & Lanes.Min(value, 1 - value) < Negligible
            : Mask.None;
        (value, error) = (Lanes.Select(isCertain, Lanes.Round(value), value), Lanes.Select(isFree, spread, error));
        Mask isSettled = isCertain | (hasLimit & drift < Negligible * spread);
        return Verdict.Select(isFree, Status.Ok, Verdict.Select(isSettled, Status.Boundary, search));
    }

    private Mask MayLackFailures(SampleExtent extent)
    {
        // The rows do not say which step or which level of a column they belong to.
        Mask lacks = model.Definition.Steps.Count + model.Definition.Covariates.Count > 0 ? Mask.Every : Mask.None;
        foreach (Group group in model.TestedGroups)
        {
            for (int law = group.FirstLaw + (model.HasCauses ? 1 : 0); law < group.Laws.End.Value; law++)
            {
                lacks |= !Lanes.IsFinite(extent.Earliest(law));
            }
        }

        return lacks;
    }

    /// <summary>Newton's method along each principal axis that is not yet level.</summary>
    private void Climb(Mask climbing)
    {
        Lanes stride = 1;
        for (int step = 0; step < MostSteps && climbing.Any; step++)
        {
            spectrum.Decompose(here.Hessian, noPins, climbing);
            here.Point.CopyTo(trial.Point, 0);
            Mask rests = climbing, anyLevel = Mask.None;
            for (int axis = 0; axis < frame.Size; axis++)
            {
                Lanes slope = GradientAlong(axis), curvature = spectrum.Curvature(axis);
                Mask level = Lanes.Abs(slope) < Level & Lanes.Abs(curvature) < Level;
                Lanes move =
                    Lanes.Select(level, 0, Lanes.Clamp(slope / Lanes.Abs(curvature), -LongestStep, LongestStep));
                rests &= level | (curvature > LeastCurvature & Lanes.Abs(move) < RestingStep);
                anyLevel |= level;
                for (int i = 0; i < frame.Size; i++)
                {
                    trial.Point[i] += stride * move * spectrum.Component(axis, i);
                }
            }

            (Found, climbing) = (Found | (rests & anyLevel), climbing & !rests);
            frame.Expand(surface, trial, climbing);
            Mask gains = climbing & trial.IsFinite()
                & trial.Value > here.Value - (100 * SearchRules.Rounding * (1 + Lanes.Abs(here.Value)));
            here.Take(gains, trial);
            stride = Lanes.Select(gains, 1, 0.3 * stride);
        }
    }

    private void Describe()
    {
        spectrum.Decompose(here.Hessian, noPins, Found);
        Array.Clear(isLoose);
        Lanes levels = 0;
        Mask rises = Mask.None;
        for (int axis = 0; axis < frame.Size; axis++)
        {
            isLevel[axis] = Found & spectrum.Curvature(axis) < LeastCurvature;
            levels += Lanes.Select(isLevel[axis], 1, 0);

            // A step that no unit reached leaves the surface exactly flat, and so has no limit.
            rises |= isLevel[axis] & !Lanes.Equal(GradientAlong(axis), 0);
            for (int i = 0; i < frame.Size; i++)
            {
                Lanes move = SmallStep * spectrum.Component(axis, i);
                (ahead[i], behind[i]) = (here.Point[i] + move, here.Point[i] - move);
            }

            frame.ToSpace(ahead, ahead);
            frame.ToSpace(behind, behind);
            for (int i = 0; i < frame.Size; i++)
            {
                Lanes change = (ahead[i] - behind[i]) / (2 * SmallStep);
                surface.Space.Coordinates[i].Value(0.5 * (ahead[i] + behind[i]), out Lanes slope);
                directions[axis, i] = change * slope;
                isLoose[i] |= isLevel[axis] & Lanes.Abs(change) > Negligible * frame.Units[i];
            }
        }

        hasOneWayOut = Lanes.Equal(levels, 1) & rises;
    }

    private Lanes GradientAlong(int axis)
    {
        Lanes slope = 0;
        for (int i = 0; i < frame.Size; i++)
        {
            slope += here.Gradient[i] * spectrum.Component(axis, i);
        }

        return slope;
    }

    private Lanes Slope(EstimandKernel target, int axis)
    {
        Lanes slope = 0;
        for (int i = 0; i < frame.Size; i++)
        {
            slope += Lanes.Select(Lanes.Equal(target.Derivative(i), 0), 0, target.Derivative(i) * directions[axis, i]);
        }

        return slope;
    }

    /// <summary>The standard error by the delta method, over the directions that have a peak.</summary>
    /// <param name="drift">The slopes in the level ones.</param>
    private Lanes Spread(Func<int, Lanes> slopeAlong, out Lanes drift)
    {
        Lanes variance = drift = 0;
        for (int axis = 0; axis < frame.Size; axis++)
        {
            Lanes slope = slopeAlong(axis);
            variance += Lanes.Select(isLevel[axis], 0, slope * slope / spectrum.Curvature(axis));
            drift += Lanes.Select(isLevel[axis], Lanes.Abs(slope), 0);
        }

        return Lanes.Sqrt(variance);
    }
}
