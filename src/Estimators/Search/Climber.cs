using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using static SimFarm.Estimators.Search.SearchRules;

namespace SimFarm.Estimators.Search;

internal enum Ending
{
    /// <summary>The surface has no value, or no derivatives, at the start.</summary>
    NoStart,

    /// <summary>The slope is 0 and the curvature positive.</summary>
    Peak,

    /// <summary>Nothing more is to be gained, but the point has not come to rest.</summary>
    Level,

    /// <summary>Still rising where the coordinates, or the steps allowed, run out.</summary>
    Far,

    /// <summary>No step gains, however short, though the slope is not 0.</summary>
    Stalled,

    /// <summary>Given up, since it was heading for what an earlier climb found.</summary>
    Dropped,

    /// <summary>Still rising where a parameter is about to overflow or underflow.</summary>
    EndOfDoubles,
}

/// <summary>
/// Newton's method in standard coordinates, with the step along each principal axis cut to a radius. So a climb that
/// creeps along a ridge still makes the full correction across it. Each lane begins and ends when it likes.
/// </summary>
/// <param name="view">If given, its coordinates take the place of the standard ones.</param>
internal sealed class Climber(Frame frame, FarView? view = null)
{
    private readonly int size = frame.Size;
    private readonly Jet trial = new(frame.Size);
    private readonly Lanes[] along = new Lanes[frame.Size], slopes = new Lanes[frame.Size];
    private readonly AxisSteps cut = new(frame.Size);
    private Mask isHeld, isFresh, isCorrection, mayCorrect, wasCut;
    private readonly RidgeBend bend = new(frame.Size);
    private StepLimits limits;
    private Lanes corrections, detour, lastLongest;
    private Lanes radius, stretch, expected, length, steps, calmSteps, idleSteps, endings;

    public Patience Patience { get; set; } = Patience.Full;

    /// <summary>The highest point so far. Set its point before a lane begins.</summary>
    public Jet Top { get; } = new(frame.Size);

    /// <summary>Coordinates that stay where they are.</summary>
    public Mask[] Pinned { get; } = new Mask[frame.Size];

    /// <summary>The step from <see cref="Top"/> that would come next.</summary>
    public Lanes[] Step { get; } = new Lanes[frame.Size];

    /// <summary>At <see cref="Top"/>, in the lanes that have ended, until they begin again.</summary>
    public Spectrum Spectrum { get; } = new(frame.Size);

    public Mask Running { get; private set; }

    /// <summary>Twice the gain that is expected within a distance of 1.</summary>
    public Lanes Promise { get; private set; }

    /// <summary>Where the next step is Newton's own, towards a peak.</summary>
    public Mask IsHoming { get; private set; }

    /// <summary>Where the surface is so sharp that rounding shapes it.</summary>
    public Mask IsSpike { get; private set; }

    public Mask IsHeld => isHeld;

    public Mask Ended(Ending ending) => !Running & Lanes.Equal(endings, (double)ending);

    public Ending EndingIn(int lane) => (Ending)endings[lane];

    public Lanes HeightAt(ISurface surface, ReadOnlySpan<Lanes> point, in Mask wanted) =>
        view?.At(surface, point, wanted) ?? frame.At(surface, point, wanted);

    /// <param name="held">
    /// The lanes whose pins last only until the other coordinates have nearly reached the ridge.
    /// </param>
    public void Begin(in Mask lanes, in Mask held = default)
    {
        isHeld = (isHeld & !lanes) | held;
        corrections = Lanes.Select(lanes, 0, corrections);
        lastLongest = Lanes.Select(lanes, 0, lastLongest);
        bend.Forget(lanes);
        (Running, isFresh, isCorrection) = (Running | lanes, isFresh | lanes, isCorrection & !lanes);
        (radius, stretch) = (Lanes.Select(lanes, FirstRadius, radius), Lanes.Select(lanes, 1, stretch));
        (steps, calmSteps, idleSteps) =
            (Lanes.Select(lanes, 0, steps), Lanes.Select(lanes, 0, calmSteps), Lanes.Select(lanes, 0, idleSteps));
        for (int i = 0; i < size; i++)
        {
            trial.Point[i] = Lanes.Select(lanes, Top.Point[i], trial.Point[i]);
        }
    }

    public void End(in Mask lanes, Ending ending) =>
        (endings, Running) = (Lanes.Select(lanes & Running, (double)ending, endings), Running & !lanes);

    /// <summary>Takes the lanes from their start to their end, together.</summary>
    public void Climb(ISurface surface, in Mask lanes)
    {
        endings = Lanes.Select(lanes, endings, (double)Ending.NoStart);
        Begin(lanes);
        while (Running.Any)
        {
            Advance(surface);
        }
    }

    /// <summary>One evaluation of the surface, and the choice of the next point.</summary>
    public void Advance(ISurface surface)
    {
        if (view is null)
        {
            frame.Expand(surface, trial, Running);
        }
        else
        {
            view.Expand(surface, trial, Running);
        }

        Mask isFinite = Running & IsUsable(trial);
        Top.Value = Lanes.Select(isFresh & !isFinite, double.NegativeInfinity, Top.Value);
        End(isFresh & !isFinite, Ending.NoStart);

        // Close to the top, rounding in the value is larger than the gain.
        Lanes gain = trial.Value - Top.Value;
        Lanes noise = (Rounding * Lanes.Abs(Top.Value))
            + Lanes.Select(IsHoming & Promise < NearTop, 0.1 * NearTop, 10 * Rounding);
        Mask accepted = isFinite & (isFresh | gain >= -noise);

        // A straight step leaves a curved ridge. It may step back onto the ridge before it counts as lost.
        Mask corrects = isFinite & !accepted & mayCorrect & corrections < MostCorrections
            & gain > Lanes.Select(isCorrection, Recovery * detour, -DeepestDetour);
        (corrections, detour) = (Lanes.Select(corrects, corrections + 1, 0), gain);
        Resize(accepted & !isFresh, Running & !accepted & !corrects, gain);
        Top.Take(accepted, trial);
        trial.Take(!corrects, Top);
        (isFresh, isCorrection) = (Mask.None, corrects);
        steps += 1;
        Aim(accepted);
    }

    private Mask IsUsable(Jet jet)
    {
        Lanes total = 0;
        for (int i = 0; i < size; i++)
        {
            total += Lanes.Select(Pinned[i], 0, Lanes.Abs(jet.Gradient[i]));
            for (int j = 0; j <= i; j++)
            {
                total += Lanes.Select(Pinned[i] | Pinned[j], 0, Lanes.Abs(jet.Hessian[i, j]));
            }
        }

        return Lanes.IsFinite(jet.Value) & total < LargestDerivative;
    }

    private void Resize(in Mask accepted, in Mask rejected, in Lanes gain)
    {
        Lanes share = gain / expected;
        radius = Lanes.Select(accepted & wasCut & share > GoodShare, Lanes.Lesser(2 * radius, LargestRadius), radius);
        radius = Lanes.Select(rejected & !(stretch > 1), Shrink * length, radius);

        // Down an exponential wall or tail, Newton's steps are all of one length and gain a quarter more than expected.
        Mask fellShort = accepted & !isCorrection & !wasCut & share > Lanes.Select(stretch > 1, 1.6, 1.2);
        stretch = Lanes.Select(fellShort, 2 * stretch, Lanes.Select(accepted | rejected, 1, stretch));
    }

    private void Aim(in Mask accepted)
    {
        Mask releases = isHeld & !isCorrection & steps > 1 & (Promise < NearRidge | steps > MostHeldSteps);
        isHeld &= !releases;
        for (int i = 0; i < size; i++)
        {
            Pinned[i] &= !releases;
        }

        radius = Lanes.Select(releases, FirstRadius, radius);
        Spectrum.Decompose(trial.Hessian, Pinned, Lanes.IsFinite(trial.Value), Patience.SmallShare);
        Lanes softest = double.PositiveInfinity, stiffest = 0, promise = 0, largestPart = 0, longest = 0;
        for (int axis = 0; axis < size; axis++)
        {
            Lanes slope = 0, curvature = Spectrum.Curvature(axis);
            for (int i = 0; i < size; i++)
            {
                slope = Lanes.Fma(Spectrum.Component(axis, i), Lanes.Select(Pinned[i], 0, trial.Gradient[i]), slope);
            }

            along[axis] = slope / (Lanes.Abs(curvature) + double.Epsilon);
            Lanes part = Lanes.Abs(slope) * Lanes.Lesser(Lanes.Abs(along[axis]), 1);
            (slopes[axis], promise, largestPart) = (slope, promise + part, Lanes.Greater(largestPart, part));
            (softest, stiffest) = (Lanes.Lesser(softest, curvature), Lanes.Greater(stiffest, curvature));
            longest = Lanes.Greater(longest, Lanes.Abs(along[axis]));
        }

        Lanes flat = Lanes.Greater(Patience.Flat, FlatShare * stiffest);
        Promise = Lanes.Select(isCorrection, Promise, promise);
        IsHoming = !isCorrection & !isHeld & softest > flat & longest <= radius;
        CutSteps(softest, flat, largestPart, accepted);
        Judge(accepted, softest, stiffest, flat, longest);
        for (int i = 0; i < size; i++)
        {
            trial.Point[i] += Lanes.Select(Running, Step[i], 0);
        }
    }

    private void CutSteps(in Lanes softest, in Lanes flat, in Lanes largestPart, in Mask accepted)
    {
        limits.Radius = radius;
        limits.Stretch = stretch;
        limits.LargestPart = largestPart;
        limits.Softest = softest;
        limits.Flat = flat;
        limits.IsCorrection = isCorrection;
        cut.Choose(Spectrum, slopes, along, ref limits);
        for (int i = 0; i < size; i++)
        {
            Lanes step = 0;
            for (int axis = 0; axis < size; axis++)
            {
                step = Lanes.Fma(Spectrum.Component(axis, i), cut.Moves[axis], step);
            }

            Step[i] = step;
        }

        if (size > 2)
        {
            bend.Follow(Spectrum, softest);
            bend.Apply(
                trial.Point, Step, cut.SoftMove, accepted, Lanes.Abs(cut.SoftMove) >= cut.Longest & !isCorrection);
        }

        // A correction is judged together with the step that it corrects.
        expected = Lanes.Select(isCorrection, expected, cut.Gain);
        length = Lanes.Select(isCorrection, length, cut.Longest);
        wasCut = (isCorrection & wasCut) | (!isCorrection & cut.IsCut);
        mayCorrect = size > 1 ? isCorrection | Lanes.Abs(cut.SoftMove) >= CorrectShare * cut.Longest : Mask.None;
    }

    private void Judge(in Mask accepted, in Lanes softest, in Lanes stiffest, in Lanes flat, in Lanes longest)
    {
        Lanes distance = 0, shapeDistance = 0, sharpness = 0, outward = 0;
        for (int i = 0; i < size; i++)
        {
            Lanes own = Lanes.Select(Pinned[i], 0, Lanes.Abs(trial.Point[i]));
            distance = Lanes.Greater(distance, own);
            sharpness = Lanes.Greater(sharpness, frame.Sharpening(i) * trial.Point[i]);
            shapeDistance = frame.Symmetry.Roles[i].IsPlace ? shapeDistance : Lanes.Greater(shapeDistance, own);
            outward = Lanes.Fma(trial.Point[i], Step[i], outward);
        }

        // Just beside a curved ridge there is a little curvature, in proportion to the slope. More steps tell it apart.
        Mask isHere = Running & !isCorrection & !isHeld;
        Mask isCalm = isHere & softest > flat & Promise < Patience.Precision & longest < Patience.RestingStep;
        calmSteps = Lanes.Select(isCalm, calmSteps + 1, 0);
        End(isCalm & (1e3 * Promise * stiffest < softest * softest | calmSteps > Patience.CalmSteps), Ending.Peak);

        Mask runsOff = distance > RidgeDistance & outward > 0
            & longest > Lanes.Greater(RidgeStep, Slowing * lastLongest) & Promise < Patience.RidgeGain;
        lastLongest = Lanes.Select(isHere, Lanes.Lesser(longest, LargestRadius), lastLongest);
        Mask isIdle = runsOff
            | (Promise < Patience.LevelGain & softest > -flat & (softest < flat | longest > RidgeStep));
        idleSteps = Lanes.Select(isHere, Lanes.Select(isIdle, idleSteps + 1, 0), idleSteps);
        End(isHere & idleSteps > IdleSteps, Ending.Level);
        IsSpike = stiffest > Sharpest | sharpness > MostSharpening;
        if (view is not null)
        {
            End(isHere & view.LeavesDoubles(Top.Point, Step), Ending.EndOfDoubles);
        }

        Mask isReceding = shapeDistance > Patience.Far & outward > 0 & longest > Receding * shapeDistance;
        End(isHere & (isReceding | distance > Patience.Farthest | IsSpike | steps > Patience.MostSteps), Ending.Far);
        End(isHere & !accepted & radius < Patience.ShortestStep, Ending.Stalled);
    }
}
