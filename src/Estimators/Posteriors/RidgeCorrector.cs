using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Posteriors;

/// <summary>Newton's method with a step that shrinks and stretches, from one start to the nearest maximum.</summary>
internal sealed class RidgeCorrector(int dimension)
{
    /// <summary>
    /// A Newton decrement that leaves the point about 3e-6 standard errors from the top, before the last step.
    /// </summary>
    public const double Precise = 1e-11;

    private const int MostSteps = 300;

    // Steps this long that gain this little, several times in a row, lead to a supremum at infinity.
    private const double DriftStep = 1e-3, DriftGain = 1e-9;
    private const int DriftSteps = 3;

    // Below this share a pivot shows a ridge, along which the maximum is not unique.
    private const double RidgeShare = 1e-10;

    // Far out on a plateau the slope is rounding noise, and may be 0 by chance.
    private const double PlateauCurvature = 1e-11;
    private const double FirstRadius = 2, LargestRadius = 32, SmallestFactor = 1e-14;

    private readonly Jet trial = new(dimension);

    /// <summary>Its point is the start before a climb, and the last point evaluated after it.</summary>
    public Jet Top { get; } = new(dimension);

    /// <summary>Coordinates that stay where they are.</summary>
    public Mask[] Pinned { get; } = new Mask[dimension];

    /// <summary>The Newton step from <see cref="Top"/>.</summary>
    public Lanes[] Step { get; } = new Lanes[dimension];

    public Curvature Curvature { get; } = new(dimension);

    public Mask Converged { get; private set; }

    /// <summary>The function has levelled off, but the point has not come to rest.</summary>
    public Mask Drifted { get; private set; }

    /// <summary>Twice the gain that Newton's method still expected when the climb ended.</summary>
    public Lanes Decrement { get; private set; }

    public static Mask IsMoving(in Lanes step, in Lanes point, bool isFree) =>
        Lanes.Abs(step) > DriftStep * (isFree ? Lanes.Abs(point) : 1);

    /// <param name="tolerance">Of the Newton decrement. With a loose one, drift counts as convergence.</param>
    public void Climb(ISurface surface, Mask climbing, double tolerance = Precise, int mostSteps = MostSteps)
    {
        surface.Expand(Top, climbing);
        climbing &= Top.IsFinite();
        (Converged, Drifted) = (Mask.None, Mask.None);
        Lanes radius = FirstRadius, stretch = 1, idleSteps = 0, calmSteps = 0;
        for (int steps = 0; ; steps++)
        {
            Lanes decrement = Decrement = Direct(surface.Space, out Lanes length, out Mask moving);
            Mask isConcave = Curvature.LeastShare > RidgeShare;
            Mask isIdle = decrement < DriftGain & Curvature.LeastShare > -RidgeShare & (moving | !isConcave);
            idleSteps = Lanes.Select(isIdle, idleSteps + 1, 0);
            Mask isCalm = isConcave & decrement < tolerance & (tolerance > DriftGain ? Mask.Every : !moving);
            calmSteps = Lanes.Select(isCalm, calmSteps + 1, 0);

            // Just beside a ridge there is a little curvature, in proportion to the slope.
            // More steps tell it from a true one.
            Mask isCurved = tolerance > DriftGain
                ? Mask.Every
                : 1e4 * decrement < Curvature.LeastShare * Curvature.LeastShare;
            Converged |= climbing & isCalm & (isCurved | calmSteps > DriftSteps);
            Drifted |= climbing & !Converged & idleSteps > DriftSteps;
            climbing &= !(Converged | Drifted);
            if (!climbing.Any || steps == mostSteps)
            {
                return;
            }

            Mask isNear = isConcave & decrement < 1e-6;
            stretch = Lanes.Select(isIdle, Lanes.Min(stretch, 1), stretch);
            Lanes factor = Lanes.Min(stretch, radius / length);
            for (int i = 0; i < dimension; i++)
            {
                trial.Point[i] = Lanes.Select(climbing, Top.Point[i] + (factor * Step[i]), Top.Point[i]);
            }

            surface.Expand(trial, climbing);

            // Close to the top, rounding in the value is larger than the gain.
            Lanes gain = trial.Value - Top.Value;
            Lanes noise = (1e-14 * Lanes.Abs(Top.Value)) + Lanes.Select(isNear, 1e-7, 1e-13);
            Mask accepted = climbing & trial.IsFinite() & gain >= -noise;
            Top.Take(accepted, trial);

            // Down an exponential wall Newton's steps are all of one length. The slope that remains after one shows it.
            Mask fellShort =
                Dot(trial.Gradient, Step) > 0.3 * decrement | (!isConcave & factor >= 1 & Lanes.Abs(gain) < DriftGain);
            radius = Lanes.Select(accepted & factor < stretch, Lanes.Min(2 * radius, LargestRadius), radius);
            Lanes recovering = Lanes.Select(factor < stretch, 1, Lanes.Min(3 * stretch, 1));
            Lanes onward = Lanes.Select(factor < 1, recovering, Lanes.Select(fellShort, 2 * factor, 1));
            stretch = Lanes.Select(accepted, onward, Lanes.Select(factor > 1, 1, 0.25 * factor));
            climbing &= accepted | factor * Lanes.Max(length, 1) > SmallestFactor;
        }
    }

    private static Lanes Dot(ReadOnlySpan<Lanes> a, ReadOnlySpan<Lanes> b)
    {
        Lanes total = 0;
        for (int i = 0; i < a.Length; i++)
        {
            total += a[i] * b[i];
        }

        return total;
    }

    /// <summary>
    /// Finds the step and returns the decrement. A free coordinate has no unit, so it adds nothing to the length.
    /// </summary>
    private Lanes Direct(ParameterSpace space, out Lanes length, out Mask moving)
    {
        Curvature.Factor(Top.Hessian, Pinned);
        Top.Gradient.CopyTo(Step, 0);
        Curvature.Solve(Step);
        (length, moving) = (0, Mask.None);
        for (int i = 0; i < dimension; i++)
        {
            bool isFree = space.Coordinates[i].IsFree;
            length = isFree ? length : Lanes.Max(length, Lanes.Abs(Step[i]));
            moving |= IsMoving(Step[i], Top.Point[i], isFree);
            moving |= isFree ? Mask.None : !Pinned[i] & Lanes.Abs(Top.Hessian[i, i]) < PlateauCurvature;
        }

        return Dot(Top.Gradient, Step);
    }
}
