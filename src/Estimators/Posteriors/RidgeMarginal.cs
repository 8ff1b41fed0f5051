using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Posteriors;

/// <summary>
/// A rough marginal density of one coordinate on one side of the mode: exponential between the points that were visited
/// on the way to the region's edge. Its masses may be wrong by a factor of two, but it overlooks no tail.
/// </summary>
internal sealed class RidgeMarginal
{
    // Keeps the formulas for an exponential piece valid on a level one.
    private const double LeastFall = 1e-9;

    private readonly List<(Lanes Position, Lanes Drop)> points = [];

    /// <summary>With the density at the mode taken as 1.</summary>
    public Lanes Mass { get; private set; }

    public void Begin(in Lanes mode)
    {
        points.Clear();
        points.Add((mode, 0));
        Mass = 0;
    }

    /// <param name="drop">The fall in log density from the mode.</param>
    public void Extend(in Mask lanes, in Lanes position, in Lanes drop)
    {
        // The first step leaves a peak, whose logarithm is a parabola.
        (Lanes mode, _) = points[0];
        Mask isFirst = lanes & Lanes.Equal(points[^1].Position, mode);
        Add(isFirst, mode + (0.5 * (position - mode)), 0.25 * drop);
        Add(lanes, position, drop);
    }

    /// <summary>The position beyond which lies the given share of this side's mass.</summary>
    public Lanes Beyond(double share)
    {
        Lanes position = points[0].Position, left = (1 - share) * Mass;
        for (int i = 1; i < points.Count; i++)
        {
            Lanes mass = MassBefore(i, out Lanes fall), start = points[i - 1].Position;
            Lanes part = -Elementary.Log1P(Lanes.Min(left / mass, 1) * Elementary.ExpM1(-fall)) / fall;
            Lanes reached = start + (Lanes.Min(part, 1) * (points[i].Position - start));
            position = Lanes.Select(left > 0 & mass > 0, reached, position);
            left -= mass;
        }

        return position;
    }

    private void Add(in Mask lanes, in Lanes position, in Lanes drop)
    {
        if (lanes.Any)
        {
            (Lanes lastPosition, Lanes lastDrop) = points[^1];
            points.Add((Lanes.Select(lanes, position, lastPosition), Lanes.Select(lanes, drop, lastDrop)));
            Mass += Lanes.Select(lanes, MassBefore(points.Count - 1, out _), 0);
        }
    }

    private Lanes MassBefore(int point, out Lanes fall)
    {
        ((Lanes from, Lanes fromDrop), (Lanes to, Lanes toDrop)) = (points[point - 1], points[point]);
        fall = Lanes.Select(Lanes.Abs(toDrop - fromDrop) < LeastFall, LeastFall, toDrop - fromDrop);
        return Lanes.Abs(to - from) * Elementary.Exp(-fromDrop) * -Elementary.ExpM1(-fall) / fall;
    }
}
