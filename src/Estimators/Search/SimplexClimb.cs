using SimFarm.Estimators.Outcomes;

namespace SimFarm.Estimators.Search;

/// <summary>
/// The method of Nelder and Mead (1965) on one sample, for a maximum on a kink or against an end of the support, where
/// derivatives are no guide. It yields each point whose height it needs, and reads <see cref="Answer"/> next.
/// </summary>
internal sealed class SimplexClimb(double[] start, ParameterSpace space)
{
    // A simplex can collapse short of the top, so it starts again from its best corner until that gains nothing.
    private const int MostRestarts = 8, MostStepsPerParameter = 250;
    private const double FirstSize = 0.1;

    // Just above the rounding of ℓ, which is linear beside a kink, so the point is about as close.
    private const double SameHeight = 1e-10;

    // The top is probed from the first distance out to the second, beyond which a level stretch is a plateau.
    private const double NearestProbe = 1e-7, FarthestProbe = 8, ClearDrop = 1e-8;

    // At the nearest probe, a finite slope loses far less than this, and the side of a pole more.
    private const double PoleDrop = 0.01;

    public double Answer { get; set; }

    public double[] Best { get; private set; } = start;

    public double Height { get; private set; } = double.NegativeInfinity;

    /// <summary>Ok on a kink, boundary against an end, and null if it found no maximum.</summary>
    public Status? Status { get; private set; }

    public Cause Corner { get; private set; } = Cause.Kink;

    public IEnumerable<double[]> Points()
    {
        double before = double.NaN;
        for (int restart = 0; restart < MostRestarts && !(Height - before < 10 * SameHeight); restart++)
        {
            before = Height;
            foreach (double[] point in Shrink(restart % 2 == 0 ? FirstSize : -FirstSize / 3))
            {
                yield return point;
            }
        }

        foreach (double[] point in Height - before < SearchRules.SameHeight ? Probe() : [])
        {
            yield return point;
        }
    }

    private static double[] Between(double[] from, double[] to, double share) =>
        [.. from.Zip(to, (a, b) => a + (share * (b - a)))];

    private double[] Moved(int i, double by) => [.. Best.Select((value, k) => k == i ? value + by : value)];

    private IEnumerable<double[]> Shrink(double size)
    {
        double[][] corners = [Best, .. Best.Select((_, i) => Moved(i, size))];
        double[] depths = new double[corners.Length];
        for (int i = 0; i < corners.Length; i++)
        {
            yield return corners[i];
            depths[i] = -Answer;
        }

        Array.Sort(depths, corners);
        for (int step = 0; step < MostStepsPerParameter * Best.Length && depths[^1] - depths[0] > SameHeight; step++)
        {
            double[] centre = [.. Best.Select((_, i) => corners[..^1].Average(corner => corner[i]))];
            double[] mirrored = Between(centre, corners[^1], -1);
            yield return mirrored;
            double depth = -Answer;
            double[] other = Between(centre, corners[^1], depth < depths[0] ? -2 : depth < depths[^1] ? -0.5 : 0.5);
            bool triesOther = depth < depths[0] || depth >= depths[^2];
            if (triesOther)
            {
                yield return other;
            }

            if (triesOther && -Answer < Math.Min(depth, depths[^1]))
            {
                (corners[^1], depths[^1]) = (other, -Answer);
            }
            else if (depth < depths[^2])
            {
                (corners[^1], depths[^1]) = (mirrored, depth);
            }
            else
            {
                for (int i = 1; i < corners.Length; i++)
                {
                    yield return corners[i] = Between(corners[0], corners[i], 0.5);
                    depths[i] = -Answer;
                }
            }

            Array.Sort(depths, corners);
        }

        (Best, Height) = (corners[0], -depths[0]);
    }

    /// <summary>
    /// Finds where the surface falls on both sides of each coordinate. A short level top, as between the two middle
    /// times under Laplace's law, gives its middle.
    /// </summary>
    private IEnumerable<double[]> Probe()
    {
        bool isOnEdge = false;
        for (int i = 0; i < Best.Length; i++)
        {
            double[] reach = [0, 0], nearest = [0, 0];
            for (int side = 0; side < 2; side++)
            {
                double sign = side == 0 ? -1 : 1, level = 0, fallen = double.PositiveInfinity;
                for (double next = NearestProbe; fallen - level > NearestProbe && level < FarthestProbe;)
                {
                    yield return Moved(i, sign * next);
                    nearest[side] = next == NearestProbe ? Height - Answer : nearest[side];
                    if (Answer > Height + SearchRules.SameHeight)
                    {
                        yield break;
                    }

                    isOnEdge |= double.IsNegativeInfinity(Answer) && next - level < 10 * NearestProbe;
                    (level, fallen) = Answer > Height - ClearDrop ? (next, fallen) : (level, next);
                    next = double.IsFinite(fallen) ? (level + fallen) / 2 : 4 * next;
                }

                if (level >= FarthestProbe
                    && !(side == 0 ? space.Coordinates[i].HasLower : space.Coordinates[i].HasUpper))
                {
                    yield break;
                }

                (isOnEdge, reach[side]) = (isOnEdge || level >= FarthestProbe, level);
            }

            if (double.IsInfinity(nearest.Max()) && nearest.Min() > PoleDrop && double.IsFinite(nearest.Min()))
            {
                yield break;
            }

            Corner = nearest.Max() > PoleDrop && double.IsFinite(nearest.Max()) ? Cause.Jump : Corner;
            Best = reach.Max() < FarthestProbe ? Moved(i, (reach[1] - reach[0]) / 2) : Best;
        }

        yield return Best;
        (Height, Status) =
            (Answer, !double.IsFinite(Answer) ? null : isOnEdge ? Outcomes.Status.Boundary : Outcomes.Status.Ok);
    }
}
