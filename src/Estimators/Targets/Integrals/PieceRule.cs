using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Targets;

/// <summary>
/// Places the nodes on one <see cref="Piece"/>. It walks out from the median in panels as wide as the integrand allows,
/// until what is left is negligible or is an exponential of the position. That tail has a closed integral if it falls,
/// and otherwise the integral does not exist.
/// </summary>
internal sealed class PieceRule
{
    // Of each panel and tail, as a share of the integral. Derivatives and lower moments lose a digit or two of it.
    private const double Tolerance = 1e-12;

    // Where the doubles end before a tail has settled, this much of the integral may stay in doubt.
    private const double LastTolerance = 1e-6;

    // The scaled integrals are larger than this, so a piece far from the median needs few digits of its own.
    private const double LeastTotal = 1e-3;

    // A tail that falls more slowly cannot be told from a level one, whose slope is taken from rounded times.
    private const double LeastDecay = 1e-6;

    // The second derivative of an exponential's logarithm, with its rounding error.
    private const double Straight = 1e-13;

    // A second derivative that is far above that error, and the share of it that a steady one keeps.
    private const double ClearBend = 1e-8, KeptBend = 0.99;

    // The logarithm of the largest power of a time that is formed.
    private const double Farthest = 690, FarthestPower = 600;

    // Closer to an end than this share of it, rounding the time costs more than extrapolating does.
    private const double ClosestShare = 1e-8;

    // The survivors of a late time may all fail closer to it than that, and the density has no pole there.
    private const double RoomBelowMedian = 20;

    // Beyond this logarithm a value is rounding error of far larger terms.
    private const double MostLogTerm = 1e5;

    // A jump that no break marks takes about 60 tries to pass.
    private const int MostTries = 250;

    private readonly LawIntegral integral;
    private readonly Piece piece;
    private readonly Coordinate range;
    private readonly Kernel height, shape;
    private readonly Sweep heights;
    private readonly Lanes[] nodes = new Lanes[WidePanel.Points];
    private readonly List<(Lanes Start, Lanes Step)> panels = [];
    private Lanes centre, unit, total;
    private Mask diverges, isLost, isOutOfReach;

    public PieceRule(LawIntegral integral, Piece piece, CodeCache compiled, string key)
    {
        (this.integral, this.piece, range) = (integral, piece, new(piece.HasLower, piece.HasUpper));
        height = new(
            compiled.Get($"{key} height {piece.Number}", () => [Expr.Of(Op.Exp, integral.LogEnvelope(piece))]));
        shape = new(compiled.Get($"{key} shape {piece.Number}", () =>
        {
            Expr log = integral.LogEnvelope(piece), slope = log.Derivative(Piece.Position);
            return [log, slope, slope.Derivative(Piece.Position)];
        }));
        heights = new(height, Piece.Position.Index, 0);
    }

    /// <summary>
    /// The lanes that the last <see cref="Place"/> returned only because the doubles end before the integrand falls.
    /// </summary>
    public Mask IsOutOfReach => isOutOfReach;

    /// <param name="inputs">The values of the integral's own.</param>
    public void Set(ReadOnlySpan<Lanes> theta, ReadOnlySpan<Lanes> inputs, in Lanes lower, in Lanes upper)
    {
        (range.Lower, range.Upper, centre, unit) = (lower, upper, inputs[0], inputs[1]);
        height.Set(theta);
        shape.Set(theta);
        for (int i = 0; i < inputs.Length; i++)
        {
            height.Set(integral.Centre.Index + i, inputs[i]);
            shape.Set(integral.Centre.Index + i, inputs[i]);
        }
    }

    /// <param name="landmarks">A low quantile, the median and a high quantile.</param>
    /// <returns>The lanes in which the integral does not exist.</returns>
    public Mask Place(ReadOnlySpan<Lanes> landmarks, Mask wanted, Data into)
    {
        wanted &= !(range.Lower >= range.Upper);
        Lanes median = PositionNear(landmarks[1]), lowest = Limit(-1, median), highest = Limit(1, median);
        Lanes start = Lanes.Clamp(median, lowest, highest);
        Lanes low = Lanes.Clamp(PositionNear(landmarks[0]), lowest, start);
        Lanes high = Lanes.Clamp(PositionNear(landmarks[2]), start, highest);

        // Far from the law's mass, its formula may have no value.
        Mask isRemote = landmarks[2] <= range.Lower | landmarks[0] >= range.Upper;
        wanted &= !(isRemote & !Lanes.IsFinite(ShapeAt(start).Log));
        (total, diverges, isLost) = (LeastTotal, Mask.None, wanted & !(unit > 0 & Lanes.IsFinite(unit + start)));
        isOutOfReach = Mask.None;
        panels.Clear();

        SampleTable tails = into[piece.Tails], table = into[piece.Nodes];
        Lanes widest = Lanes.Select(high > low, 0.5 * (high - low), 1);
        tails.Resize(2);
        (tails.Time[1], tails.Weight[1]) = Walk(1, start, high, highest, widest, wanted & !isLost);

        // The lower moments share these nodes, and a high one may be far larger than they are.
        total = Lanes.Min(total, 1);
        (tails.Time[0], tails.Weight[0]) = Walk(-1, start, low, lowest, widest, wanted & !isLost & !diverges);
        tails.Weight[0] = Lanes.Select(isLost, double.NaN, tails.Weight[0]);

        table.Resize(panels.Count * WidePanel.Points);
        for (int i = 0; i < panels.Count; i++)
        {
            WidePanel.PlaceNodes(panels[i].Start, panels[i].Step, table.Time.Span[(i * WidePanel.Points)..]);
            WidePanel.PlaceWeights(Lanes.Abs(panels[i].Step), table.Weight.Span[(i * WidePanel.Points)..]);
        }

        return diverges;
    }

    /// <param name="side">−1 or 1.</param>
    /// <param name="landmark">The walk goes at least this far, in steps of at most <paramref name="widest"/>.</param>
    /// <returns>Where the tail starts, and the weight of its antiderivative there.</returns>
    private (Lanes Position, Lanes Weight) Walk(
        double side, Lanes at, in Lanes landmark, in Lanes limit, in Lanes widest, in Mask wanted)
    {
        Lanes start = at, width = Lanes.Min(widest, 3), narrowest = 1e-3 * width;
        Shape here = new(double.NaN, double.NaN, double.NaN);
        Mask walking = wanted;
        for (int tries = 0; tries < MostTries && walking.Any; tries++)
        {
            width = Lanes.Select(side * (landmark - at) > 0, Lanes.Min(width, widest), width);
            Mask isLast = width >= side * (limit - at);
            width = Lanes.Select(isLast, side * (limit - at), width);
            WidePanel.PlaceNodes(at, side * width, nodes);
            heights.Run(nodes);
            (Lanes mean, Lanes roughness) = WidePanel.Measure(heights[0]);
            Shape end = ShapeAt(at + (side * width));

            // Neither the panel's own size nor that of the error may overflow.
            Lanes share = width * mean / (total + (width * mean)), relative = roughness / mean;
            Lanes error = Lanes.Select(mean > 0, share * Lanes.Min(relative * relative, 1), 0) / Tolerance;
            Mask hasValue = Lanes.IsFinite(mean)
                & (Lanes.IsFinite(end.Log + end.Slope + end.Bend) | share < Tolerance);
            Mask moves = walking & hasValue & error <= 1;
            if (moves.Any)
            {
                panels.Add((at, Lanes.Select(moves, side * width, 0)));
                (at, total) =
                    (Lanes.Select(moves, at + (side * width), at), total + Lanes.Select(moves, width * mean, 0));
                here = Shape.Select(moves, end, here);
            }

            Mask isSettled = IsSettled(here, side) | IsNothing(here)
                | (side * here.Slope > -LeastDecay & Lanes.Abs(here.Bend) < Straight);
            walking &= !(moves & (isLast | (isSettled & side * (at - landmark) >= 0)))
                & (hasValue | width > narrowest);

            // The error grows about like the width to the power 32.
            Lanes growth = 0.85 / Lanes.Sqrt(Lanes.Sqrt(Lanes.Sqrt(Lanes.Sqrt(Lanes.Sqrt(error)))));
            width *= Lanes.Select(
                moves, Lanes.Clamp(1.3 * growth, 1, 3), Lanes.Select(hasValue, Lanes.Min(growth, 0.6), 0.3));
        }

        isLost |= walking;
        Mask before = diverges;
        Lanes weight = Conclude(here, side, limit, wanted & !walking);
        if ((diverges & !before) is { Any: true } rising)
        {
            // A power tail straightens out. One that keeps bending down will fall in the end.
            Lanes halfway = BendNear(0.5 * (start + at)), late = BendNear((0.1 * start) + (0.9 * at));
            isOutOfReach |= rising & halfway < -ClearBend & late < KeptBend * halfway;
        }

        return (at, weight);
    }

    /// <summary>Judges the tail beyond a walk's end, and gives its weight.</summary>
    private Lanes Conclude(in Shape end, double side, in Lanes limit, in Mask wanted)
    {
        Lanes decay = -side * end.Slope, size = Elementary.Exp(end.Log);
        Mask matters = wanted & !IsNothing(end) & !(size < Tolerance * total * decay);

        // Where the slope dies away as fast as that of 1/u, the tail is as heavy.
        diverges |= matters & (decay <= LeastDecay | end.Bend > 0.99 * decay * decay);
        isLost |= matters & !(size * Lanes.Abs(end.Bend) < LastTolerance * decay * ((total * decay) + size));
        if (!(side < 0 ? piece.HasLower : piece.HasUpper) || integral.Weighting.TimePower < 0)
        {
            // A tail such as the log-t's dies away and comes back.
            Lanes last = ShapeAt(limit).Log, before = ShapeAt(limit - side).Log;
            diverges |= wanted & last > before & last < MostLogTerm & before > -MostLogTerm;
        }

        return Lanes.Select(matters, -side, SampleTable.Padding);
    }

    private static Mask IsNothing(in Shape end) => end.Log < -Farthest & !Lanes.IsFinite(end.Slope + end.Bend);

    /// <summary>Whether the tail falls, and is negligible or differs negligibly from an exponential.</summary>
    private Mask IsSettled(in Shape end, double side)
    {
        Lanes decay = -side * end.Slope, tail = Elementary.Exp(end.Log) / decay;
        Lanes doubt = Lanes.Min(Lanes.Abs(end.Bend) / decay * (1 + (1 / decay)), 1);
        return decay > LeastDecay & tail * doubt < Tolerance * (total + tail);
    }

    private Shape ShapeAt(in Lanes position)
    {
        shape.Set(Piece.Position.Index, position);
        shape.Run();
        return new(shape[0], shape[1], shape[2]);
    }

    /// <summary>From values, which hold further out than derivatives do.</summary>
    private Lanes BendNear(in Lanes position) =>
        ShapeAt(position - 1).Log + ShapeAt(position + 1).Log - (2 * ShapeAt(position).Log);

    /// <summary>A time outside the piece is moved a little inside it.</summary>
    private Lanes PositionNear(in Lanes time)
    {
        if (range.IsFree)
        {
            Lanes z = (time - centre) / unit;
            return Lanes.Select(z < 0, -1, 1) * Elementary.Log(Lanes.Abs(z) + Lanes.Sqrt(1 + (z * z)));
        }

        Lanes inset = Lanes.Min(unit / LawIntegral.UnitsInSpan, 0.5 * (range.Upper - range.Lower));
        return range.Inverse(Lanes.Select(
            time <= range.Lower, range.Lower + inset, Lanes.Select(time >= range.Upper, range.Upper - inset, time)));
    }

    /// <summary>The last position on one side at which the integrand can be trusted.</summary>
    private Lanes Limit(double side, in Lanes median)
    {
        if (!(side < 0 ? piece.HasLower : piece.HasUpper))
        {
            Lanes logUnit = range.IsFree ? 0 : Elementary.Log(unit);
            int degree = integral.Weighting.Degree;
            return side
                * (degree == 0 ? Farthest : Lanes.Min(logUnit + (FarthestPower / Math.Max(degree, 2)), Farthest));
        }

        Lanes span = piece is { HasLower: true, HasUpper: true } ? range.Upper - range.Lower : 1;
        Lanes closest = ClosestShare * Lanes.Abs(side < 0 ? range.Lower : range.Upper) / span;
        Lanes reach = Lanes.Clamp(-Elementary.Log(closest), -Farthest, Farthest);
        Mask isCut = side < 0 && integral.Weighting.Beyond is { } time ? Lanes.Equal(range.Lower, time) : Mask.None;
        return side * Lanes.Select(isCut, Lanes.Max(reach, RoomBelowMedian - median), reach);
    }

    /// <summary>The integrand's logarithm, with two derivatives in the position.</summary>
    private readonly record struct Shape(Lanes Log, Lanes Slope, Lanes Bend)
    {
        public static Shape Select(in Mask mask, in Shape a, in Shape b) => new(
            Lanes.Select(mask, a.Log, b.Log), Lanes.Select(mask, a.Slope, b.Slope), Lanes.Select(mask, a.Bend, b.Bend));
    }
}
