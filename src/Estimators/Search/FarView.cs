using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Search;

/// <summary>
/// Standard coordinates for a law that lies far from its data, as one may when only a tail is seen. Each place on the
/// time axis is measured by asinh of its distance. A ridge on which that distance is a power of a shape is then
/// straight, and a peak on it has the curvature that the data give it, however far out it is.
/// </summary>
internal sealed class FarView(Model model, Frame frame, ParameterSpace space)
{
    // The logarithms of the parameters that are about to leave the doubles, and of the last that have all their digits.
    private const double NearlyLast = 700, Last = 708;

    private readonly int[] places =
        [.. Enumerable.Range(0, frame.Size).Where(i => frame.Symmetry.Roles[i].IsPlace && space.IsPlain(i))];
    private readonly Lanes[] seen = new Lanes[frame.Size], plain = new Lanes[frame.Size];

    /// <param name="point">In standard coordinates.</param>
    public Mask IsNeededAt(Lanes[] point) =>
        places.Aggregate(Mask.None, (any, i) => any | Lanes.Abs(point[i]) > SearchRules.FarOut);

    public void FromStandard(Span<Lanes> point)
    {
        foreach (int i in places)
        {
            point[i] = Special.Asinh(point[i]);
        }
    }

    public void ToStandard(ReadOnlySpan<Lanes> point, Span<Lanes> into)
    {
        point.CopyTo(into);
        foreach (int i in places)
        {
            Lanes growth = Elementary.Exp(into[i]);
            into[i] = 0.5 * (growth - (1 / growth));
        }
    }

    public Lanes At(ISurface surface, ReadOnlySpan<Lanes> point, in Mask wanted)
    {
        ToStandard(point, plain);
        return frame.At(surface, plain, wanted);
    }

    /// <summary>Fills in a jet whose point and derivatives are in this view.</summary>
    public void Expand(ISurface surface, Jet jet, in Mask wanted)
    {
        Mask isBeyond = LargestLogarithm(jet.Point) > Last;
        jet.Point.CopyTo(seen, 0);
        ToStandard(seen, jet.Point);
        frame.Expand(surface, jet, wanted);
        foreach (int i in places)
        {
            Lanes rate = Lanes.Sqrt(1 + (jet.Point[i] * jet.Point[i]));
            for (int j = 0; j < frame.Size; j++)
            {
                jet.Hessian[i, j] *= rate;
                jet.Hessian[j, i] *= rate;
            }

            jet.Hessian[i, i] += jet.Gradient[i] * jet.Point[i];
            jet.Gradient[i] *= rate;
        }

        jet.Value = Lanes.Select(isBeyond, double.NegativeInfinity, jet.Value);
        seen.CopyTo(jet.Point, 0);
    }

    /// <summary>Where a parameter is all but beyond the doubles, and the step would take it there.</summary>
    public Mask LeavesDoubles(Lanes[] point, Lanes[] step)
    {
        for (int i = 0; i < frame.Size; i++)
        {
            seen[i] = point[i] + step[i];
        }

        return LargestLogarithm(point) > NearlyLast & LargestLogarithm(seen) > Last;
    }

    private Lanes LargestLogarithm(ReadOnlySpan<Lanes> point)
    {
        ToStandard(point, plain);
        frame.ToSpace(plain, plain);
        Lanes largest = 0;
        foreach (int i in places)
        {
            largest = model.Parameters[i].IsOnLogScale ? Lanes.Max(largest, Lanes.Abs(plain[i])) : largest;
        }

        return largest;
    }
}
