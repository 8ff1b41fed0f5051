using System.Runtime.CompilerServices;

namespace SimFarm.SimRunner.Measures;

/// <summary>
/// The exact median of a stream. Where the values come in random order, only a window around their middle is kept, and
/// the rest are counted: about 12√n numbers, or 300 kB after ten million.
/// </summary>
/// <param name="isInRandomOrder">Whether the values are independent draws of one law. If not, all are kept.</param>
internal sealed class Median(bool isInRandomOrder)
{
    // In units of √n ranks, of which the median's standard error is a half. The ranks that the result needs then stay
    // 7.7 standard errors inside the window, and leave it with a chance below 1e-12.
    private const double Margin = 4;

    // Before this many values the window would hold most of them anyway.
    private const int FewestToNarrow = 256;

    private double[] inside = new double[16];
    private int held;
    private double low = double.NegativeInfinity, high = double.PositiveInfinity;

    // Copies of the window's ends are only counted, since estimates on a boundary may be most of the values.
    private long count, belowLow, upToLow, upToHigh;

    /// <summary>
    /// The error is from the values √n ranks to either side, which are about four standard errors apart under any law.
    /// NaN stands for what is not known.
    /// </summary>
    public (double Value, double Mcse) Measure()
    {
        if (count == 0)
        {
            return (double.NaN, double.NaN);
        }

        var first = (long)Math.Max(0, Math.Round(((count - 1) / 2.0) - Math.Sqrt(count)));
        var last = count - 1 - first;
        Span<double> found = stackalloc double[4];
        Find([first, (count - 1) / 2, count / 2, last], found);
        return (
            found[1] == found[2] ? found[1] : (found[1] / 2) + (found[2] / 2),
            (found[3] - found[0]) * Math.Sqrt(count) / (2 * (last - first)));
    }

    /// <param name="value">It may be infinite, but not NaN.</param>
    public void Add(double value)
    {
        count++;
        Place(value);
        if (held == inside.Length)
        {
            MakeRoom();
        }
    }

    // Without branches, which would go wrong as often as a value falls into the window.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(double value)
    {
        inside[held] = value;
        held += value > low & value < high ? 1 : 0;
        belowLow += value < low ? 1 : 0;
        upToLow += value <= low ? 1 : 0;
        upToHigh += value <= high ? 1 : 0;
    }

    private void MakeRoom()
    {
        if (isInRandomOrder && held >= FewestToNarrow)
        {
            Narrow();
        }

        // With a quarter free, narrowing costs little for each value that it drops.
        if (held > inside.Length - (inside.Length / 4))
        {
            Array.Resize(ref inside, 2 * inside.Length);
        }
    }

    private void Narrow()
    {
        var margin = (long)Math.Ceiling(Margin * Math.Sqrt(count));
        Span<double> ends = stackalloc double[2];
        Find([(count / 2) - margin, (count / 2) + margin], ends);
        var (oldLow, oldHigh) = (low, high);
        var (atOldLow, atOldHigh) = (upToLow - belowLow, upToHigh - upToLow - held);
        var values = inside.AsSpan(0, held);
        (low, high) = (double.IsNaN(ends[0]) ? low : ends[0], double.IsNaN(ends[1]) ? high : ends[1]);
        (upToLow, upToHigh, held) = (belowLow, belowLow, 0);
        foreach (var value in values)
        {
            Place(value);
        }

        Recount(oldLow, atOldLow);
        Recount(oldHigh, atOldHigh);
    }

    private void Recount(double oldEnd, long copies)
    {
        belowLow += oldEnd < low ? copies : 0;
        upToLow += oldEnd <= low ? copies : 0;
        upToHigh += oldEnd <= high ? copies : 0;
    }

    /// <summary>The values of some ascending ranks, counted from 0; NaN for one outside the window.</summary>
    private void Find(ReadOnlySpan<long> ranks, Span<double> found)
    {
        // The outermost ranks go first, so that each selection has less to look through.
        var (from, to) = (0, held);
        for (var step = 0; step < ranks.Length; step++)
        {
            var fromLeft = step % 2 == 0;
            var which = fromLeft ? step / 2 : ranks.Length - 1 - (step / 2);
            var (rank, index) = (ranks[which], ranks[which] - upToLow);
            if (index >= from && index < to)
            {
                Selection.Settle(inside.AsSpan(from..to), (int)index - from);
                (from, to) = fromLeft ? ((int)index + 1, to) : (from, (int)index);
            }

            found[which] = rank < belowLow || rank >= upToHigh ? double.NaN
                : index < 0 ? low
                : index < held ? inside[index]
                : high;
        }
    }
}
