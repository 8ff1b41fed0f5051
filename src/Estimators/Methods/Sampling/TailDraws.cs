using System.Numerics;
using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// The draws in one tail of each lane. Only those beyond a threshold are gathered, with a chain's repeats merged, and a
/// quantile is selected among them without sorting.
/// </summary>
/// <param name="side">+1 for the lower tail and −1 for the upper.</param>
internal sealed class TailDraws(double side)
{
    // The threshold comes from every few draws only, and is set further in than needed to allow for that.
    private const int PilotDraws = 700, PilotHalvings = 10;
    private const double PilotMargin = 0.1;

    private readonly double[][] keys = [.. Enumerable.Range(0, Lanes.Count).Select(_ => new double[64])];
    private readonly double[][] masses = [.. Enumerable.Range(0, Lanes.Count).Select(_ => new double[64])];
    private readonly int[] counts = new int[Lanes.Count];

    public int Count(int lane) => counts[lane];

    public double Value(int lane, int index) => side * keys[lane][index];

    /// <summary>
    /// After <see cref="Sort"/>: the weight of the draws from the outside up to and including this one.
    /// </summary>
    public double Mass(int lane, int index) => masses[lane][index];

    /// <summary>Puts a lane's draws in order from the outside in.</summary>
    public void Sort(int lane)
    {
        Span<double> mass = masses[lane].AsSpan(0, counts[lane]);
        keys[lane].AsSpan(0, counts[lane]).Sort(mass);
        for (int i = 1; i < mass.Length; i++)
        {
            mass[i] += mass[i - 1];
        }
    }

    /// <summary>
    /// The first draw from the outside at which the tail holds the given weight, by Hoare's selection.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Select(int lane, double weight)
    {
        Span<double> key = keys[lane].AsSpan(0, counts[lane]), mass = masses[lane].AsSpan(0, counts[lane]);
        double pivot = double.NaN;
        while (!key.IsEmpty)
        {
            pivot = key[key.Length / 2];
            double below = 0, upTo = 0;
            for (int i = 0; i < key.Length; i++)
            {
                below += mass[i] * (key[i] < pivot ? 1 : 0);
                upTo += mass[i] * (key[i] <= pivot ? 1 : 0);
            }

            if (below < weight && weight <= upTo)
            {
                break;
            }

            // Which side is kept cannot be predicted, so every draw is copied and only the count depends on it.
            double direction = weight <= below ? 1 : -1;
            int kept = 0;
            for (int i = 0; i < key.Length; i++)
            {
                (key[kept], mass[kept]) = (key[i], mass[i]);
                kept += direction * key[i] < direction * pivot ? 1 : 0;
            }

            weight -= direction > 0 ? 0 : upTo;
            key = key[..kept];
        }

        return side * pivot;
    }

    /// <summary>Gathers enough draws to pass the given share of each wanted lane's total weight.</summary>
    public void Gather(
        ReadOnlySpan<Lanes> values, ReadOnlySpan<Lanes> weights, double share, in Lanes total, in Mask wanted)
    {
        Array.Clear(counts);
        Lanes threshold = Threshold(values, weights, share + (PilotMargin * Math.Sqrt(share)));
        Mask fellShort = wanted & Collect(values, weights, threshold, wanted) <= share * total;
        if (fellShort.Any)
        {
            Collect(values, weights, double.PositiveInfinity, fellShort);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Threshold(ReadOnlySpan<Lanes> values, ReadOnlySpan<Lanes> weights, double share)
    {
        int stride = Math.Max(1, values.Length / PilotDraws);
        Lanes low = double.PositiveInfinity, high = double.NegativeInfinity, total = 0;
        for (int i = 0; i < values.Length; i += stride)
        {
            Lanes key = side * values[i], weight = weights.IsEmpty ? 1 : weights[i];
            Mask matters = weight > 1e-3 & Lanes.IsFinite(key);
            (low, high) = (Lanes.Select(matters & key < low, key, low), Lanes.Select(matters & key > high, key, high));
            total += weight;
        }

        for (int halving = 0; halving < PilotHalvings; halving++)
        {
            Lanes middle = 0.5 * (low + high), below = 0;
            for (int i = 0; i < values.Length; i += stride)
            {
                below += Lanes.Select(side * values[i] <= middle, weights.IsEmpty ? 1 : weights[i], 0);
            }

            Mask isEnough = below >= share * total;
            (low, high) = (Lanes.Select(isEnough, low, middle), Lanes.Select(isEnough, middle, high));
        }

        return high;
    }

    /// <summary>Returns the weight gathered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Collect(ReadOnlySpan<Lanes> values, ReadOnlySpan<Lanes> weights, Lanes threshold, in Mask lanes)
    {
        uint wanted = lanes.Bits;
        for (uint rest = wanted; rest != 0; rest &= rest - 1)
        {
            counts[BitOperations.TrailingZeroCount(rest)] = 0;
        }

        Lanes total = 0;
        for (int i = 0; i < values.Length; i++)
        {
            Mask isInTail = side * values[i] <= threshold;
            total += Lanes.Select(isInTail, weights.IsEmpty ? 1 : weights[i], 0);
            for (uint rest = isInTail.Bits & wanted; rest != 0; rest &= rest - 1)
            {
                int lane = BitOperations.TrailingZeroCount(rest);
                Append(lane, side * values[i][lane], weights.IsEmpty ? 1 : weights[i][lane]);
            }
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int lane, double key, double weight)
    {
        int count = counts[lane];
        if (count > 0 && keys[lane][count - 1] == key)
        {
            masses[lane][count - 1] += weight;
        }
        else if (weight > 0)
        {
            if (count == keys[lane].Length)
            {
                Array.Resize(ref keys[lane], 2 * count);
                Array.Resize(ref masses[lane], 2 * count);
            }

            (keys[lane][count], masses[lane][count], counts[lane]) = (key, weight, count + 1);
        }
    }
}
