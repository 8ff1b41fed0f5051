using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Search;

/// <summary>
/// The part of a frame for a term like b·x^g, where the logarithm of b must move by g times any change in ln x. It adds
/// g times the data's log scale. It also lengthens the unit of b in step with g, so that a steep term keeps its place
/// on the time axis while g changes.
/// </summary>
/// <param name="moved">The coordinate of b.</param>
/// <param name="by">The coordinate of g.</param>
internal sealed class Shear(int moved, int by, double multiple, Coordinate ofBy, double offset = 0)
{
    // The derivatives of the moved coordinate, in itself, in the other and in both, at the point last mapped.
    private Lanes stretch, slope, cross;

    public int Moved => moved;

    public int By => by;

    /// <summary>In a + b·volts, a moves by b times the mean voltage, whatever the unit of time.</summary>
    public bool IsOfLink => multiple == 0;

    public static Shear Of(Link link, Coordinate ofSlope) =>
        new(link.Intercept!.Value, link.Slope, 0, ofSlope, link.Offset);

    public void Apply(Span<Lanes> point, Frame frame)
    {
        Lanes value = Measure(point, frame, out Lanes rate, out Lanes share), gap = point[moved] - frame.Offsets[moved];
        Lanes factor = (multiple * frame.LogScale) + (gap * share) + offset;
        (stretch, slope, cross) = (1 + (value * share), rate * factor, rate * share);
        point[moved] += value * factor;
    }

    public void Undo(Span<Lanes> point, Frame frame)
    {
        Lanes value = Measure(point, frame, out _, out Lanes share);
        Lanes gap = point[moved] - frame.Offsets[moved] - (value * multiple * frame.LogScale) - (value * offset);
        point[moved] = frame.Offsets[moved] + (gap / (1 + (value * share)));
    }

    /// <summary>Takes derivatives at the point last mapped back to the coordinates before the shear.</summary>
    public void PullBack(Jet jet)
    {
        Lanes pull = jet.Gradient[moved];
        AddToOther(jet, slope);
        Scale(jet, stretch);
        AddBends(jet, pull);
    }

    /// <summary>The reverse of <see cref="PullBack"/>.</summary>
    public void PushForward(Jet jet)
    {
        AddBends(jet, -jet.Gradient[moved] / stretch);
        Scale(jet, 1 / stretch);
        AddToOther(jet, -slope);
    }

    private Lanes Measure(ReadOnlySpan<Lanes> point, Frame frame, out Lanes rate, out Lanes share)
    {
        share = ofBy.HasLower && !IsOfLink ? 1 / ofBy.Value(frame.Offsets[by]) : 0;
        return ofBy.Value(point[by], out rate);
    }

    private void AddBends(Jet jet, in Lanes pull)
    {
        jet.Hessian[by, by] += pull * slope * ofBy.Bend(jet.Point[by]);
        jet.Hessian[moved, by] = jet.Hessian[by, moved] += pull * cross;
    }

    private void AddToOther(Jet jet, in Lanes factor)
    {
        jet.Gradient[by] += factor * jet.Gradient[moved];
        for (int i = 0; i < jet.Point.Length; i++)
        {
            jet.Hessian[by, i] += factor * jet.Hessian[moved, i];
        }

        for (int i = 0; i < jet.Point.Length; i++)
        {
            jet.Hessian[i, by] += factor * jet.Hessian[i, moved];
        }
    }

    private void Scale(Jet jet, in Lanes factor)
    {
        jet.Gradient[moved] *= factor;
        for (int i = 0; i < jet.Point.Length; i++)
        {
            jet.Hessian[moved, i] *= factor;
            jet.Hessian[i, moved] *= factor;
        }
    }
}
