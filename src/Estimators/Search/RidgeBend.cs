using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Search;

/// <summary>
/// How a ridge curves, from the parabola that has its direction here and passes through the climb's last point on it. A
/// step that follows the parabola can be several times as long as a straight one.
/// </summary>
internal sealed class RidgeBend(int size)
{
    // The last move counts if it was mostly along the ridge (as a squared cosine), and longer than rounding.
    private const double LeastAlong = 0.8, ShortestMove = 0.01;

    // The parabola is trusted for this many times the length of that move.
    private const double Reach = 3;

    private readonly Lanes[] foot = new Lanes[size], lastFoot = new Lanes[size], bend = new Lanes[size];
    private Lanes trusted;

    /// <summary>The ridge's direction at the point from which the next step starts.</summary>
    public Lanes[] Tangent { get; } = new Lanes[size];

    /// <summary>Takes the axis of least curvature as the ridge's direction.</summary>
    public void Follow(Spectrum spectrum, in Lanes softest)
    {
        for (int axis = 0; axis < size; axis++)
        {
            Mask isSoftest = spectrum.Curvature(axis) <= softest;
            for (int i = 0; i < size; i++)
            {
                Tangent[i] = Lanes.Select(isSoftest, spectrum.Component(axis, i), Tangent[i]);
            }
        }
    }

    public void Forget(in Mask lanes) => trusted = Lanes.Select(lanes, double.NaN, trusted);

    /// <param name="move">The part of <paramref name="step"/> that is along the tangent.</param>
    /// <param name="isNew">Where the point is a new one on the climb.</param>
    /// <param name="follows">Where the step is to be bent.</param>
    public void Apply(ReadOnlySpan<Lanes> point, Span<Lanes> step, in Lanes move, in Mask isNew, in Mask follows)
    {
        Lanes back = 0, square = 0;
        for (int i = 0; i < size; i++)
        {
            foot[i] = point[i] + step[i] - (move * Tangent[i]);
            Lanes chord = lastFoot[i] - foot[i];
            (back, square) = (Lanes.Fma(chord, Tangent[i], back), Lanes.Fma(chord, chord, square));
        }

        Mask isAlong = isNew & !Lanes.IsNaN(trusted) & back * back > LeastAlong * square
            & square > ShortestMove * ShortestMove;
        trusted = Lanes.Select(isNew, Lanes.Select(isAlong, Reach * Lanes.Abs(back), 0), trusted);
        Lanes length = Lanes.Select(follows, Lanes.Lesser(Lanes.Abs(move), trusted), 0), inverse = 1 / (back * back);
        for (int i = 0; i < size; i++)
        {
            bend[i] = Lanes.Select(isAlong, (lastFoot[i] - foot[i] - (back * Tangent[i])) * inverse, bend[i]);
            lastFoot[i] = Lanes.Select(isNew, foot[i], lastFoot[i]);
            step[i] += Lanes.Select(length > 0, length * Lanes.Abs(move) * bend[i], 0);
        }
    }
}
