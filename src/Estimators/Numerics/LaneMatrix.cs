using System.Runtime.CompilerServices;

namespace SimFarm.Estimators.Numerics;

/// <summary>A small square matrix for each lane.</summary>
internal sealed class LaneMatrix(int size)
{
    private readonly Lanes[] entries = new Lanes[size * size];

    public int Size => size;

    public ref Lanes this[int row, int column] => ref entries[(row * size) + column];

    public void Take(in Mask lanes, LaneMatrix other)
    {
        for (int i = 0; i < entries.Length; i++)
        {
            entries[i] = Lanes.Select(lanes, other.entries[i], entries[i]);
        }
    }

    public void CopyFrom(LaneMatrix other) => other.entries.CopyTo(entries, 0);

    /// <summary>origin + scale·M·v, for an upper triangular M.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(ReadOnlySpan<Lanes> origin, in Lanes scale, ReadOnlySpan<Lanes> v, Span<Lanes> into)
    {
        for (int i = 0; i < size; i++)
        {
            Lanes offset = this[i, i] * v[i];
            for (int j = i + 1; j < size; j++)
            {
                offset = Lanes.Fma(this[i, j], v[j], offset);
            }

            into[i] = Lanes.Fma(scale, offset, origin[i]);
        }
    }

    /// <summary>v′Mv.</summary>
    public Lanes Quadratic(ReadOnlySpan<Lanes> v)
    {
        Lanes total = 0;
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                total += v[i] * this[i, j] * v[j];
            }
        }

        return total;
    }
}
