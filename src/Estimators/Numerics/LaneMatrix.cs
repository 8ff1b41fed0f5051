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
