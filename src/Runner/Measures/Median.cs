using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimFarm.SimRunner.Measures;

/// <summary>
/// The exact median of a stream. Where the values come in random order, only a window around their middle is kept, and
/// the rest are counted: some 20√n numbers, or 512 kB after ten million.
/// </summary>
/// <param name="isInRandomOrder">Whether the values are independent draws of one law. If not, all are kept.</param>
internal sealed class Median(bool isInRandomOrder)
{
    // In units of √n ranks, of which the median's standard error is a half. The ranks that the result needs then stay
    // 7.7 standard errors inside the window, and leave it with a chance below 1e-12.
    private const double Margin = 4;

    // With fewer values, narrowing would cost more time than their room is worth.
    private const int SmallestToNarrow = 1024;

    // First the held values, which lie inside the window, and then new ones that are not yet counted.
    private double[] kept = new double[16];
    private int held, filled;
    private double low = double.NegativeInfinity, high = double.PositiveInfinity;

    // Copies of the window's ends are only counted, since estimates on a boundary may be most of the values.
    private long count, belowLow, upToLow, upToHigh;

    /// <summary>
    /// The error is from the values √n ranks to either side, which are about four standard errors apart under any law.
    /// NaN stands for what is not known.
    /// </summary>
    public (double Value, double Mcse) Measure()
    {
        Sift();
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
        kept[filled++] = value;
        if (filled == kept.Length)
        {
            MakeRoom();
        }
    }

    private void MakeRoom()
    {
        Sift();
        if (held < kept.Length - (kept.Length / 8))
        {
            return;
        }

        if (isInRandomOrder && kept.Length >= SmallestToNarrow)
        {
            Narrow();
        }

        // With this much room, narrowing is rare enough to cost little for each value.
        if (held > kept.Length / 3)
        {
            Array.Resize(ref kept, (kept.Length < SmallestToNarrow ? 4 : 2) * kept.Length);
        }
    }

    /// <summary>Counts the new values, and keeps those inside the window.</summary>
    private void Sift()
    {
        var fresh = kept.AsSpan(held..filled);
        var (lows, highs) = (new Vector<double>(low), new Vector<double>(high));
        Vector<long> below = default, toLow = default, toHigh = default;
        var (done, inside) = (0, 0);
        for (; done + Vector<double>.Count <= fresh.Length; done += Vector<double>.Count)
        {
            // A comparison gives −1 where it holds.
            var values = new Vector<double>(fresh[done..]);
            below -= Vector.LessThan(values, lows);
            toLow -= Vector.LessThanOrEqual(values, lows);
            toHigh -= Vector.LessThanOrEqual(values, highs);
            if ((Vector.GreaterThan(values, lows) & Vector.LessThan(values, highs)) != Vector<long>.Zero)
            {
                inside = Keep(fresh, done, done + Vector<double>.Count, inside);
            }
        }

        foreach (var value in fresh[done..])
        {
            Count(value, 1);
        }

        (belowLow, upToLow) = (belowLow + Vector.Sum(below), upToLow + Vector.Sum(toLow));
        (upToHigh, count) = (upToHigh + Vector.Sum(toHigh), count + fresh.Length);
        filled = held += Keep(fresh, done, fresh.Length, inside);
    }

    /// <summary>Moves those of some values that lie inside the window up to the ones kept before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Keep(Span<double> values, int from, int to, int inside)
    {
        var (least, most) = (low, high);
        foreach (var value in values[from..to])
        {
            values[inside] = value;
            inside += value > least & value < most ? 1 : 0;
        }

        return inside;
    }

    private void Narrow()
    {
        var margin = (long)Math.Ceiling(Margin * Math.Sqrt(count));
        Span<double> ends = stackalloc double[2];
        Find([(count / 2) - margin, (count / 2) + margin], ends);
        var (oldLow, oldHigh) = (low, high);
        var (atOldLow, atOldHigh) = (upToLow - belowLow, upToHigh - upToLow - held);
        (low, high) = (double.IsNaN(ends[0]) ? low : ends[0], double.IsNaN(ends[1]) ? high : ends[1]);
        (upToLow, upToHigh, count, held) = (belowLow, belowLow, count - held, 0);
        Sift();
        Count(oldLow, atOldLow);
        Count(oldHigh, atOldHigh);
    }

    private void Count(double value, long copies)
    {
        belowLow += value < low ? copies : 0;
        upToLow += value <= low ? copies : 0;
        upToHigh += value <= high ? copies : 0;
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
                Selection.Settle(kept.AsSpan(from..to), (int)index - from);
                (from, to) = fromLeft ? ((int)index + 1, to) : (from, (int)index);
            }

            found[which] = rank < belowLow || rank >= upToHigh ? double.NaN
                : index < 0 ? low
                : index < held ? kept[index]
                : high;
        }
    }
}
