using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Adds up a <see cref="Series"/> term by term. The rest of a long tail is an integral with Euler and Maclaurin's
/// correction, on panels that double in width, and the rest of a power law is a geometric series of such panels.
/// </summary>
/// <param name="values">ln p, the weight, and whatever else is to be averaged.</param>
/// <param name="hasWeight">For each of those, whether it is the weight's or a derivative of that.</param>
internal sealed class SeriesWalk(Code values, bool[] hasWeight, bool isFromStart)
{
    private const int Points = PanelRule.Points;

    // After the fewest terms, the correction that is left out is below 1e-11 of the sum. The most bounds the work.
    private const double FewestTerms = 256, MostTerms = 131_072;

    // A rest of fewer terms than this is added up, since it may fall steeply towards its end.
    private const double ShortRest = 4096;

    // The rounding error of the sum.
    private const double Negligible = 1e-16, LogNegligible = -37;

    // With this mass found, no large part of a mixture can lie beyond a gap.
    private const double NearlyAll = 0.999;

    // Terms that have long changed no faster than this power are smooth on the scale of the panels.
    private const double GentlePower = 4;

    private const double FirstWidth = 32;

    // Further out, a difference of two log-gammas has fewer than five digits.
    private const double Farthest = 1e10;

    // Panels of a sum like Σ 1/k are equal but for rounding, and those of Σ k^-1.01 shrink by far more than this.
    private const double LeastShrink = 1e-3;

    private readonly Kernel kernel = new(values);
    private readonly TailSum sums = new(values.Outputs.Length - 1);
    private readonly Lanes[] points = new Lanes[Points], weights = new Lanes[Points], breaks = new Lanes[2];
    private readonly Lanes[] part = new Lanes[values.Outputs.Length], earlier = new Lanes[values.Outputs.Length];
    private readonly Lanes[] earliest = new Lanes[values.Outputs.Length];

    private Sweep Terms => field ??= new(kernel, 0, [.. Enumerable.Range(0, part.Length)]);

    /// <param name="arguments">The first integer comes first.</param>
    public TailSum Run(ReadOnlySpan<Lanes> arguments, in Lanes last)
    {
        kernel.Set(arguments);
        sums.Clear(Mask.Every);
        sums.Spoil(Lanes.IsNaN(arguments[0]) | Lanes.IsNaN(last));
        Lanes next = arguments[0], lastSteep = 0;
        Mask going = next <= last & Lanes.IsFinite(next), isLong = Mask.None;
        for (int count = Points; going.Any; count += Points)
        {
            for (int i = 0; i < Points; i++)
            {
                (points[i], weights[i]) = (next + i, Lanes.Select(next + i <= last, 1, 0));
            }

            Add(going);
            next = Lanes.Select(going, next + Points, next);
            Lanes fall = Terms[0][Points - 2] - Terms[0][Points - 1], reach = Lanes.Abs(next) + count;
            Lanes mass = isFromStart ? sums.Sums[0] * Elementary.Exp(sums.Level) : 1;
            Mask isSettled = mass >= NearlyAll & !(fall <= 0);
            going &= next <= last & sums.Sums[0] >= 0 & !(isSettled & IsNegligible(reach));
            lastSteep = Lanes.Select(Lanes.Abs(fall * next) < GentlePower, lastSteep, count);
            Mask isSmooth = count >= MostTerms ? Mask.Every
                : count >= FewestTerms ? isSettled | 2 * lastSteep < count
                : Mask.None;
            isLong |= going & isSmooth & last - next > ShortRest;
            going &= !isLong;
        }

        if (isLong.Any)
        {
            Integrate(next, last, isLong);
        }

        return sums;
    }

    private void Integrate(Lanes next, in Lanes last, Mask going)
    {
        // The correction is a 24th of the slope at the lower end, less that at the upper.
        Lanes end = Lanes.Select(Lanes.IsFinite(last), last, next), atEnd = Lanes.Select(end > next, 1.0 / 24, 0);
        points.AsSpan().Fill(next);
        weights.AsSpan().Clear();
        (points[1], points[2], points[3]) = (next - 1, end, end - 1);
        (weights[0], weights[1], weights[2], weights[3]) = (1.0 / 24, -1.0 / 24, -atEnd, atEnd);

        Add(going);
        Lanes from = next - 0.5, farthest = Lanes.Max(Farthest, 1000 * Lanes.Abs(next));
        for (Lanes width = FirstWidth; going.Any; from += width, width *= 2)
        {
            // The last panels of a power law are in an exact ratio only if their ends are.
            width = Lanes.Select(from > farthest / 8, from, width);
            (breaks[0], breaks[1]) = (from, Lanes.Min(from + width, last + 0.5));
            PanelRule.Place(breaks, points, weights);
            earlier.CopyTo(earliest, 0);
            part.CopyTo(earlier, 0);
            Add(going);
            going &= from + width < last + 0.5 & sums.Sums[0] >= 0 & !(IsPartNegligible(0) & IsPartNegligible(1));
            Mask isFar = going & from > farthest & !Lanes.IsFinite(last);
            if (isFar.Any)
            {
                Extrapolate(isFar);
                going &= !isFar;
            }
        }
    }

    /// <summary>
    /// A sum whose panels do not shrink is infinite. Those of a derivative shrink in the same ratio as its sum's, but
    /// for a polynomial in their number, since a power's derivatives hold its logarithm.
    /// </summary>
    private void Extrapolate(in Mask lanes)
    {
        for (int i = 0; i < part.Length; i++)
        {
            int own = hasWeight[i] ? 1 : 0;
            Lanes ratio = Lanes.Select(Lanes.Equal(part[own], 0), 0, part[own] / earlier[own]), left = 1 - ratio;
            Lanes first = part[i] - (ratio * earlier[i]),
                second = first - (ratio * (earlier[i] - (ratio * earliest[i])));
            Lanes rest = (i == own ? part[i] : part[i] + ((first + (second / left)) / left))
                * Lanes.Select(ratio < 1 - LeastShrink, ratio / left, double.PositiveInfinity);
            sums.Sums[i] += Lanes.Select(lanes, rest, 0);
        }
    }

    private Mask IsPartNegligible(int sum) => Lanes.Abs(part[sum]) <= Negligible * Lanes.Abs(sums.Sums[sum]);

    /// <param name="reach">No rest is larger than the last term times this.</param>
    private Mask IsNegligible(in Lanes reach)
    {
        Lanes rest = reach * Elementary.Exp(Terms[0][Points - 1] - sums.Level);
        return !(rest > Negligible * sums.Sums[0])
            & !(rest * Lanes.Abs(Terms[1][Points - 1]) > Negligible * Lanes.Abs(sums.Sums[1]));
    }

    /// <summary>Adds the terms at the points, and leaves their own sums in the unit of the whole.</summary>
    private void Add(in Mask lanes)
    {
        Terms.Run(points);
        Span<Lanes> logs = Terms[0];
        Lanes top = sums.Level;
        for (int i = 0; i < Points; i++)
        {
            // A formula may overflow where its terms have long been too small to matter.
            Mask isPast = i > 0 ? logs[i - 1] - top < LogNegligible : Mask.None;
            Mask isVoid = Lanes.Equal(weights[i], 0) | (isPast & !(logs[i] < double.PositiveInfinity));
            logs[i] = Lanes.Select(isVoid, double.NegativeInfinity, logs[i]);
            top = Lanes.Max(top, logs[i]);
        }

        part.AsSpan().Clear();
        for (int i = 0; i < Points; i++)
        {
            Lanes share = weights[i] * Elementary.Exp(logs[i] - top);
            part[0] += share;
            for (int mean = 1; mean < part.Length; mean++)
            {
                part[mean] = Lanes.Select(
                    Lanes.Equal(share, 0), part[mean], Lanes.Fma(share, Terms[mean][i], part[mean]));
            }
        }

        sums.Add(top, Elementary.Exp(sums.Level - top), part, 1, lanes);
    }
}
