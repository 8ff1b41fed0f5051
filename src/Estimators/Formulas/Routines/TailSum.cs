using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

/// <summary>∫ g and several ∫ w·g, in a unit that follows the height of g, so that they cannot underflow.</summary>
internal sealed class TailSum(int weights)
{
    /// <summary>The logarithm of the unit.</summary>
    public Lanes Level { get; private set; }

    /// <summary>∫ g, and then the weighted integrals.</summary>
    public Lanes[] Sums { get; } = new Lanes[1 + weights];

    public Lanes Log => Level + Elementary.Log(Sums[0]);

    /// <summary>0 for an empty tail, so that it leaves the derivatives of the other tail at 0.</summary>
    public Lanes Mean(int weight) => Lanes.Select(Lanes.Equal(Sums[0], 0), 0, Sums[1 + weight] / Sums[0]);

    public void Clear(in Mask lanes)
    {
        Level = Lanes.Select(lanes, double.MinValue, Level);
        for (int i = 0; i < Sums.Length; i++)
        {
            Sums[i] = Lanes.Select(lanes, 0, Sums[i]);
        }
    }

    /// <param name="level">Of the sums to add, and at least this one's.</param>
    /// <param name="shrink">This one's unit, in that of the sums.</param>
    public void Add(in Lanes level, in Lanes shrink, ReadOnlySpan<Lanes> sums, in Lanes scale, in Mask lanes)
    {
        Level = Lanes.Select(lanes, level, Level);
        for (int i = 0; i < Sums.Length; i++)
        {
            Sums[i] = Lanes.Select(lanes, Lanes.Fma(Sums[i], shrink, scale * sums[i]), Sums[i]);
        }
    }

    public void Add(TailSum other, in Mask lanes)
    {
        Lanes level = Lanes.Max(Level, other.Level);
        Add(level, Elementary.Exp(Level - level), other.Sums, Elementary.Exp(other.Level - level), lanes);
    }

    public void Spoil(in Mask lanes) => Sums[0] = Lanes.Select(lanes, double.NaN, Sums[0]);
}
